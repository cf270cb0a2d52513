import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import type { Backend, Scoped, Table } from "../backend/backend.js";
import type { Columns } from "../batches/copy-columns.js";
import { decodeColumn } from "../batches/decode.js";
import { attemptEach } from "../errors/attempt-each.js";
import type { DataType, Field } from "../types/data-type.js";
import { encodeColumns } from "./encode-columns.js";

export const LOCAL_ROWS = "rows from memory";

/** Hands rows from memory to a back end, as a table that can say which row holds a bad value. */
export function loadLocalRows(
  backend: Backend,
  fields: readonly Field[],
  columns: readonly (readonly unknown[])[],
  firstRow = 0,
  blocks: readonly Columns[] = [],
): Scoped<Table> {
  const encoded = Stream.unwrap(
    Effect.map(
      Effect.promise(() => import("../batches/arrow-type.js")),
      ({ arrowSchema, toBatch }) => {
        const schema = arrowSchema(fields);
        return attemptEach(blocks.map((block) => toBatch(schema, block.length, block.columns)));
      },
    ),
  );
  const locate = Effect.fnUntraced(function* (column: number, text: string | null) {
    const type = fields[column]?.type;
    const isIt = (value: unknown): boolean => isSpelt(value, text, type);
    let first = firstRow;
    for (const batch of yield* Effect.orDie(Stream.runCollect(encoded))) {
      const row = decodeColumn(batch, fields, column).findIndex(isIt);
      if (row >= 0) return { row: first + row };
      first += batch.numRows;
    }
    const row = columns[column]?.findIndex(isIt) ?? -1;
    return row < 0 ? {} : { row: first + row };
  });
  const firstOther = blocks.reduce((row, { length }) => row + length, firstRow);
  const others = Stream.suspend(() => encodeColumns(fields, columns, firstOther));
  const batches = blocks.length === 0 ? others : Stream.concat(encoded, others);
  return Effect.suspend(() => backend.load(fields, batches, "memory")).pipe(
    Effect.map((table) => ({ ...table, description: LOCAL_ROWS, locate })),
  );
}

function isSpelt(value: unknown, text: string | null, type?: DataType): boolean {
  if (text === null) return value === null || value === undefined;
  if (typeof value === "number") {
    const stored = type?.kind === "float" ? Math.fround : Number;
    return Object.is(stored(value), stored(Number(text)));
  }
  const isPlain =
    typeof value === "string" || typeof value === "bigint" || typeof value === "boolean";
  return isPlain && String(value) === text;
}
