import duckdb, { type DataChunk, type Result } from "@duckdb/node-bindings";
import type { RecordBatch } from "apache-arrow";
import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import { arrowSchema, toBatch } from "../../batches/arrow-type.js";
import { ExecutionError, type TypedsetError } from "../../errors/errors.js";
import type { Query } from "../backend.js";
import type { Connection } from "./connection.js";
import type { Database } from "./database.js";
import { checkResultTypes } from "./logical-type.js";
import { isInterruption } from "./native-error.js";
import { readChunk } from "./read-chunk.js";

type Delivery = "whole" | "paced" | "ahead";

/** Gives a result's next chunk, or `undefined` once all of them have come. */
type NextChunk = Effect.Effect<DataChunk | undefined, TypedsetError>;

/** Two row groups of one string column, counted without its text. With less, one thread works alone. */
const MOST_BYTES_AHEAD = 4 * 2 ** 20;

/**
 * Runs a query on a connection that it has to itself. The stream gives every row, or fails.
 * `ahead` is paced for a reader that will take every row: the query runs further ahead of it.
 */
export const runQuery = (
  database: Database,
  query: Query,
  delivery: Delivery,
): Stream.Stream<RecordBatch, TypedsetError> =>
  Stream.unwrap(startQuery(database, query, delivery));

const startQuery = Effect.fnUntraced(function* (
  database: Database,
  query: Query,
  delivery: Delivery,
) {
  const connection = yield* delivery === "whole" ? database.borrow : database.connectForQuery;
  if (delivery === "ahead") {
    const bytes = Math.ceil(Math.min(MOST_BYTES_AHEAD, database.bytesPerThread / 128));
    const setting = `SET streaming_buffer_size = '${bytes} bytes'`;
    yield* connection.callNow((handle) => duckdb.query(handle, setting));
  }
  const next = yield* (delivery === "whole" ? whole : paced)(connection, query);
  const schema = arrowSchema(query.fields);
  const nextBatch = Effect.flatMap(next, (chunk) =>
    connection.use(() => {
      if (chunk === undefined) return undefined;
      const length = duckdb.data_chunk_get_size(chunk);
      const batch = toBatch(schema, length, readChunk(chunk, query.fields));
      // Only the garbage collector frees a chunk, but this frees its strings and lists now.
      duckdb.data_chunk_reset(chunk);
      return [batch, undefined] as const;
    }),
  );
  return Stream.unfold(undefined, () => nextBatch);
});

/** Runs a statement for its effect. */
export const runStatement = (database: Database, sql: string): Effect.Effect<void, TypedsetError> =>
  database.borrow.pipe(
    Effect.flatMap((connection) => connection.call((handle) => duckdb.query(handle, sql))),
    Effect.asVoid,
    Effect.scoped,
  );

/** The same for one that is always brief, and so need not wait its turn. */
export const runBriefly = (database: Database, sql: string): Effect.Effect<void, TypedsetError> =>
  database.connect.pipe(
    Effect.flatMap((connection) => connection.callNow((handle) => duckdb.query(handle, sql))),
    Effect.asVoid,
    Effect.scoped,
  );

const whole = Effect.fnUntraced(function* (connection: Connection, query: Query) {
  const result = yield* connection.call((handle) => duckdb.query(handle, query.sql));
  yield* connection.use(() => checkResultTypes(result, query.fields));
  const count = duckdb.result_chunk_count(result);
  let index = 0;
  return connection.use(() =>
    index < count ? duckdb.result_get_chunk(result, index++) : undefined,
  );
});

async function fetch(result: Result): Promise<DataChunk | undefined> {
  const chunk = await duckdb.fetch_chunk(result);
  return chunk !== null && duckdb.data_chunk_get_size(chunk) > 0 ? chunk : undefined;
}

const paced = (connection: Connection, query: Query): Effect.Effect<NextChunk, TypedsetError> =>
  Effect.gen(function* () {
    let ended = false;
    const start = async (handle: duckdb.Connection): Promise<Result> => {
      const statement = await duckdb.prepare(handle, query.sql);
      connection.beforeClose(() => duckdb.destroy_prepare_sync(statement));
      const result = await duckdb.execute_prepared_streaming(statement);
      // A result that is left unfinished keeps its query, and that query's memory, alive.
      connection.beforeClose(async () => {
        while (!ended) {
          duckdb.interrupt(handle);
          ended = (await fetch(result)) === undefined;
        }
      });
      return result;
    };
    // One thread's failure interrupts the others, and their error can be the one that comes.
    const result = yield* Effect.catchIf(connection.call(start), isInterruption, () =>
      findFailure(connection, query),
    );
    yield* connection.use(() => checkResultTypes(result, query.fields));
    return Effect.flatMap(
      connection.call(() => fetch(result)),
      (chunk): NextChunk => {
        if (chunk !== undefined) return Effect.succeed(chunk);
        ended = true;
        const failed = duckdb.result_return_type(result) === duckdb.ResultType.INVALID;
        return failed ? findFailure(connection, query) : Effect.succeed(undefined);
      },
    );
  });

/**
 * The bindings tell that a stream failed, but not why. `EXPLAIN ANALYZE` runs the query again,
 * computing every column and keeping no row, and so meets the error where it can be read.
 */
function findFailure(connection: Connection, query: Query): Effect.Effect<never, TypedsetError> {
  const message =
    "The query failed before its last row, but not when run again to find the cause. " +
    "Its input may have changed, or memory may have run short.";
  return Effect.andThen(
    connection.call((handle) => duckdb.query(handle, `EXPLAIN ANALYZE ${query.sql}`)),
    Effect.fail(new ExecutionError({ message })),
  );
}
