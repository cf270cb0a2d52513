import { type RecordBatch, RecordBatchReader } from "apache-arrow";
import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import { decodeColumns } from "../../batches/decode.js";
import { attempt } from "../../errors/attempt.js";
import type { TypedsetError } from "../../errors/errors.js";
import type { DataType, Field } from "../../types/data-type.js";
import type { SparkClient } from "./connect/client.js";
import type { Relation } from "./connect/protocol/relation.js";
import { checkResultTypes } from "./result-types.js";

export const sql = (query: string): Relation => ({ sql: { query } });

/** SQL expressions over a relation that has no name in SQL. */
export const select = (input: Relation, columns: readonly string[]): Relation => ({
  project: {
    input,
    expressions: columns.map((expression) => ({ expressionString: { expression } })),
  },
});

/** Runs a relation whose columns have the types of `fields`. It gives every row, or fails. */
export function runRelation(
  client: SparkClient,
  root: Relation,
  fields: readonly Field[],
): Stream.Stream<RecordBatch, TypedsetError> {
  return client.execute({ root }).pipe(
    Stream.mapEffect(({ arrowBatch }) => attempt(() => readBatches(arrowBatch?.data, fields))),
    Stream.flattenIterable,
  );
}

function readBatches(ipc: Uint8Array | undefined, fields: readonly Field[]): RecordBatch[] {
  const batches = ipc === undefined ? [] : RecordBatchReader.from(ipc).readAll();
  const filled = batches.filter((batch) => batch.numRows > 0);
  for (const batch of filled) checkResultTypes(batch, fields);
  return filled;
}

/** Runs one of the back end's own small queries, and gives each row as an array. */
export function queryRows(
  client: SparkClient,
  relation: Relation,
  columnTypes: readonly DataType[],
): Effect.Effect<unknown[][], TypedsetError> {
  const fields = columnTypes.map((type, i) => ({ name: String(i), type, nullable: true }));
  return Effect.map(Stream.runCollect(runRelation(client, relation, fields)), (batches) =>
    batches.flatMap((batch) => {
      const columns = decodeColumns(batch, fields);
      return Array.from({ length: batch.numRows }, (_, row) => columns.map((each) => each[row]));
    }),
  );
}
