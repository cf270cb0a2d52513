import { type RecordBatch, tableToIPC } from "apache-arrow";
import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import { toArrowTable } from "../../batches/arrow-type.js";
import { attempt } from "../../errors/attempt.js";
import { defined } from "../../errors/defined.js";
import type { TypedsetError } from "../../errors/errors.js";
import { storageType } from "../../sql/spark/storage-type.js";
import type { Field } from "../../types/data-type.js";
import type { Query, Scoped, Table } from "../backend.js";
import type { SparkClient } from "./connect/client.js";
import { sql } from "./run-query.js";
import { briefly, runToEnd, tempView, uniqueName } from "./temp-view.js";

/** About how much of the rows is in this process's memory at once while they are sent. */
const PIECE_BYTES = 16 * 2 ** 20;

const columnName = (_: Field, index: number): string => `s${index}`;

/** Runs a query into Spark's cache, which keeps the rows' order and spills when memory is short. */
export function storeQuery(client: SparkClient, query: Query): Scoped<Table> {
  return Effect.gen(function* () {
    const columns = query.fields.map(columnName);
    // Spark shares a cache among all equal plans, even of other sessions. The tag makes this one
    // like no other, so that no query gets stale rows from it and no other cache goes with it.
    const input = sql(`SELECT * FROM (${query.sql}) t WHERE '${uniqueName()}' IS NOT NULL`);
    const from = yield* tempView(client, { toDf: { input, columnNames: columns } });
    const cache = sql(`CACHE LAZY TABLE ${from}`);
    yield* runToEnd(client.execute({ command: { sqlCommand: { input: cache } } }));
    yield* Stream.runDrain(client.execute({ root: sql(`SELECT count(*) FROM ${from}`) }));
    return { description: "cached rows", fields: query.fields, from, columns };
  });
}

/** Runs a query into a table that forgets its plan, so that a long chain of them stays shallow. */
export function checkpointQuery(client: SparkClient, query: Query): Scoped<Table> {
  return Effect.gen(function* () {
    const checkpointCommand = { relation: sql(query.sql), local: true, eager: true };
    const responses = yield* Stream.runCollect(client.execute({ command: { checkpointCommand } }));
    const relation = defined(
      responses.find((each) => each.checkpointCommandResult)?.checkpointCommandResult?.relation,
    );
    yield* Effect.addFinalizer(() =>
      briefly(
        Stream.runDrain(
          client.execute({ command: { removeCachedRemoteRelationCommand: { relation } } }),
        ),
      ),
    );
    const columns = query.fields.map(columnName);
    const input = { cachedRemoteRelation: relation };
    const from = yield* tempView(client, { toDf: { input, columnNames: columns } });
    return { description: "an earlier stage", fields: query.fields, from, columns };
  });
}

/** Sends batches in pieces. Each becomes a view, and the table is their union, in order. */
export function loadBatches(
  client: SparkClient,
  fields: readonly Field[],
  batches: Stream.Stream<RecordBatch, TypedsetError>,
): Scoped<Table> {
  const stored = fields.map((field, i) => ({ ...field, name: columnName(field, i) }));
  // Spark 4.0 may read only the first batch of a piece.
  const pieceBytes = client.sparkVersion.startsWith("4.0.") ? 0 : PIECE_BYTES;
  return Effect.gen(function* () {
    const views: string[] = [];
    const piece: RecordBatch[] = [];
    let bytes = 0;
    const send = Effect.gen(function* () {
      const data = yield* attempt(() =>
        tableToIPC(toArrowTable(stored, piece.splice(0)), "stream"),
      );
      bytes = 0;
      views.push(yield* tempView(client, yield* client.localRelation(data)));
    });
    yield* Stream.runForEach(batches, (batch) => {
      if (batch.numRows > 0) piece.push(batch);
      bytes += batch.data.byteLength;
      return bytes < pieceBytes || piece.length === 0 ? Effect.void : send;
    });
    if (piece.length > 0) yield* send;
    const from = views.length > 0 ? union(views) : noRows(stored);
    const columns = stored.map(({ name }) => name);
    return { description: "rows in memory", fields, from: `(${from}) t`, columns };
  });
}

const union = (views: readonly string[]): string =>
  views.map((view) => `SELECT * FROM ${view}`).join(" UNION ALL ");

/** Not nulls under `WHERE false`: Spark would fold them into a schema's checks, which then fail. */
function noRows(fields: readonly Field[]): string {
  const columns = fields.map(({ name, type }) => `${name}: ${storageType(type)}`);
  const row = `STRUCT<${[...columns, "filler: BOOLEAN"].join(", ")}>`;
  return `SELECT inline(CAST(array() AS ARRAY<${row}>))`;
}
