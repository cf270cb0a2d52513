import { join } from "node:path";
import duckdb from "@duckdb/node-bindings";
import * as Effect from "effect/Effect";
import { AnalysisError, type TypedsetError } from "../../errors/errors.js";
import { quoted } from "../../errors/nearest-name.js";
import { quote } from "../../sql/duckdb/text.js";
import type { Progress, Scoped } from "../backend.js";
import type { S3Options } from "../../stores/s3-options.js";
import { atExit } from "./at-exit.js";
import { Connection, type Keep, stopped } from "./connection.js";
import { fromNative } from "./native-error.js";
import { shareMemory } from "./thread-memory.js";

const PROGRESS_EVERY_MS = 100;

const MOST_IDLE_CONNECTIONS = 4;

export interface DuckDbOptions {
  readonly threads?: number | undefined;
  readonly memoryLimit?: string | undefined;
  readonly tempDir?: string | undefined;
  readonly timeZone: string;
  readonly s3?: S3Options | undefined;
  readonly onProgress?: ((progress: Progress) => void) | undefined;
}

/** An in-memory database. Closing it ends the queries that still run. */
export interface Database {
  readonly connect: Scoped<Connection>;
  /** A connection whose queries report their progress. */
  readonly connectForQuery: Scoped<Connection>;
  /** The same for a query that changes no setting and leaves nothing open, so that others can follow it. */
  readonly borrow: Scoped<Connection>;
  /** Each thread's share of the memory limit. */
  readonly bytesPerThread: number;
}

const native = <A>(call: () => Promise<A>): Effect.Effect<A, TypedsetError> =>
  Effect.tryPromise({ try: call, catch: fromNative });

function configure(
  options: DuckDbOptions,
  folder: string,
): Effect.Effect<duckdb.Config, TypedsetError> {
  return Effect.suspend(() => {
    const config = duckdb.create_config();
    duckdb.set_config(config, "temp_directory", join(folder, "spill"));
    duckdb.set_config(config, "autoinstall_known_extensions", "false");
    duckdb.set_config(config, "autoload_known_extensions", "false");
    duckdb.set_config(config, "max_expression_depth", "10000");
    // This rewrite turns a long IN list into a join, which loses the rows' order.
    duckdb.set_config(config, "disabled_optimizers", "in_clause");
    const choices = [
      ["threads", "threads", options.threads, "a whole number of at least 1"],
      ["memoryLimit", "memory_limit", options.memoryLimit, 'a size such as "512MB" or "4GB"'],
    ] as const;
    for (const [option, setting, value, expected] of choices) {
      if (value === undefined) continue;
      try {
        if (typeof value === "number" && !Number.isInteger(value)) throw new RangeError(option);
        duckdb.set_config(config, setting, String(value));
      } catch {
        const message = `${option} must be ${expected}, not ${quoted(String(value))}.`;
        return Effect.fail(new AnalysisError({ message }));
      }
    }
    return Effect.succeed(config);
  });
}

function watch(connection: Connection, report: (progress: Progress) => void): Scoped<void> {
  return connection.callNow(async (handle) => {
    let last = 0;
    const timer = setInterval(() => {
      const fraction = Math.min(1, duckdb.query_progress(handle).percentage / 100);
      if (fraction > last) report({ fraction: (last = fraction) });
    }, PROGRESS_EVERY_MS).unref();
    connection.beforeClose(() => clearInterval(timer));
    await duckdb.query(handle, "SET enable_progress_bar_print = false; SET progress_bar_time = 0");
  });
}

/** Opens a database that spills into `folder`. */
export const openDatabase = (options: DuckDbOptions, folder: string): Scoped<Database> =>
  Effect.gen(function* () {
    const config = yield* configure(options, folder);
    const opening = new Set<Promise<unknown>>();
    const connections = new Set<Connection>();
    const idle: duckdb.Connection[] = [];
    let closed = false;

    const handle = yield* Effect.acquireRelease(
      native(() => duckdb.open(":memory:", config)),
      (database) =>
        Effect.promise(async () => {
          closed = true;
          await Promise.allSettled(opening);
          await Promise.allSettled(Array.from(connections, (connection) => connection.close()));
          for (const raw of idle.splice(0)) duckdb.disconnect_sync(raw);
          duckdb.close_sync(database);
        }),
    );

    // Node waits for its threads as it exits, so a running query would hold up `process.exit`.
    yield* atExit(() => connections.forEach((connection) => connection.abandon()));

    const adopt = (raw: duckdb.Connection, keep?: Keep): Connection => {
      const connection = new Connection(raw, keep);
      connections.add(connection);
      return connection;
    };
    const open = (keep?: Keep): Effect.Effect<Connection, TypedsetError> =>
      native(() => {
        if (closed) throw stopped();
        const opened = duckdb.connect(handle).then((raw) => adopt(raw, keep));
        opening.add(opened);
        return opened.finally(() => opening.delete(opened));
      });
    const close = (connection: Connection): Effect.Effect<void> =>
      Effect.promise(() => connection.close().finally(() => connections.delete(connection)));
    const connect = Effect.acquireRelease(open(), close);

    // Connecting adds much to a small query's time, so handles are used again. Each use has a
    // `Connection` of its own, so that nothing that it does late can reach the next.
    const keepIdle: Keep = (raw) => idle.length < MOST_IDLE_CONNECTIONS && idle.push(raw) > 0;
    const take = Effect.suspend(() => {
      const raw = closed ? undefined : idle.pop();
      return raw === undefined ? open(keepIdle) : Effect.succeed(adopt(raw, keepIdle));
    });

    // The calendar would otherwise follow the machine's locale.
    const zone = `SET GLOBAL Calendar = 'gregorian'; SET GLOBAL TimeZone = ${quote(options.timeZone)}`;
    // GeoParquet's shapes stay bytes, as in Spark. A cached file would be known by its time alone.
    const files =
      "SET GLOBAL enable_geoparquet_conversion = false; SET GLOBAL enable_external_file_cache = false";
    yield* connect.pipe(
      Effect.flatMap((connection) =>
        connection.callNow((raw) => duckdb.query(raw, `${zone}; ${files}`)),
      ),
      Effect.mapError((error) => {
        if (!error.message.includes("Unknown TimeZone")) return error;
        const expected = 'a name such as "UTC" or "Europe/Paris"';
        const message = `timeZone must be ${expected}, not ${quoted(options.timeZone)}.`;
        return new AnalysisError({ message, errorClass: "INVALID_TIMEZONE" });
      }),
      Effect.scoped,
    );

    const bytesPerThread = yield* Effect.scoped(
      Effect.flatMap(connect, (connection) =>
        connection.callNow((raw) => shareMemory(raw, options.threads !== undefined)),
      ),
    );

    const { onProgress } = options;
    const connectForQuery = onProgress
      ? Effect.tap(connect, (connection) => watch(connection, onProgress))
      : connect;
    const borrow = onProgress ? connectForQuery : Effect.acquireRelease(take, close);
    return { connect, connectForQuery, borrow, bytesPerThread };
  });
