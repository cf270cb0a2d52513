import * as Effect from "effect/Effect";
import { openPostgres } from "../../postgres/open-postgres.js";
import { gatherJoins } from "../../rewrites/embedded/gather-joins.js";
import { reduceByJoins } from "../../rewrites/embedded/reduce-by-joins.js";
import { useStoredForms } from "../../rewrites/embedded/use-stored-forms.js";
import { duckdbDialect } from "../../sql/duckdb/dialect.js";
import { s3Access } from "../../stores/s3-store.js";
import type { WorkerPool } from "../../workers/worker-pool.js";
import type { Backend, Scoped } from "../backend.js";
import { compactTable } from "./compact-table.js";
import { type DuckDbOptions, openDatabase } from "./database.js";
import { type FileHost, openFile } from "./files/open-file.js";
import { runQuery, runStatement } from "./run-query.js";
import { spoolBatches } from "./spooled-table.js";
import { loadBatches, storeQuery } from "./stored-table.js";
import { tempFolder, tempPaths } from "./temp-folder.js";
import { admitsSink, writeSink } from "./write/write-sink.js";

/** Starts the embedded engine. Closing the scope ends its queries and removes all that it holds. */
export const openDuckDb = (options: DuckDbOptions, workers?: WorkerPool): Scoped<Backend> =>
  Effect.gen(function* () {
    const folder = yield* tempFolder(options.tempDir);
    const database = yield* openDatabase(options, folder);
    const run: Backend["run"] = (query, delivery) => runQuery(database, query, delivery);
    const s3 = yield* s3Access(options.s3);
    const load: Backend["load"] = (fields, batches) => loadBatches(database, fields, batches);
    const host: FileHost = {
      run,
      load,
      s3,
      workers,
      tempPath: tempPaths(folder),
      timeZone: options.timeZone,
    };
    const backend: Backend = {
      dialect: duckdbDialect,
      open: (source, filter) => openFile(source, host, filter),
      openPostgres: (source) => openPostgres(source, load),
      load: (fields, batches, from) =>
        from === "memory"
          ? load(fields, batches)
          : spoolBatches(database, host.tempPath, fields, batches),
      admits: (sink) => admitsSink(sink, host),
      store: (query) => storeQuery(database, query),
      compact: (table) => compactTable(database, table),
      tune: (root, fillsCache) => useStoredForms(reduceByJoins(gatherJoins(root)), fillsCache),
      run,
      write: (query, sink) =>
        writeSink(query, sink, {
          ...host,
          open: (source) => backend.open(source),
          store: (stored) => backend.store(stored),
          bytesPerThread: database.bytesPerThread,
          drain: (rows) => runQuery(database, rows, "ahead"),
          execute: (sql) => runStatement(database, sql),
        }),
    };
    return backend;
  });
