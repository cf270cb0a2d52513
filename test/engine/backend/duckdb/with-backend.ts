import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import { openDuckDb } from "../../../../src/engine/backend/duckdb/duckdb-backend.js";
import { decodeColumns } from "../../../../src/engine/batches/decode.js";

/** Runs a generator of effects on a back end of its own. */
export const withBackend = (body, options = {}) =>
  openDuckDb({ timeZone: "UTC", threads: 2, ...options }).pipe(
    Effect.flatMap((backend) => Effect.gen(() => body(backend))),
    Effect.scoped,
    Effect.runPromise,
  );

export const query = (sql, ...types) => ({
  sql,
  fields: types.map((type, i) => ({ name: `c${i}`, type, nullable: true })),
});

export const scan = (table) => ({
  sql: `SELECT ${table.columns.join(", ")} FROM ${table.from}`,
  fields: table.fields,
});

export const columnsOf = (backend, query, delivery = "whole") =>
  Effect.map(Stream.runCollect(backend.run(query, delivery)), (batches) => {
    const decoded = batches.map((batch) => decodeColumns(batch, query.fields));
    return query.fields.map((_, i) => decoded.flatMap((columns) => columns[i]));
  });
