import { isDate } from "node:util/types";
import type { Columns } from "../batches/copy-columns.js";
import { BATCH_ROWS, encodeColumn } from "../batches/encode-column.js";
import { Instant } from "../batches/encode-scalars.js";
import { Misfit } from "../batches/misfit.js";
import { defined } from "../errors/defined.js";
import { SchemaError } from "../errors/errors.js";
import { isRecord } from "../errors/wrong-argument.js";
import type { LocalRows } from "../plan/relation.js";
import type { DataType, Field } from "../types/data-type.js";
import { cellCopier } from "./cell-copier.js";
import { Row } from "./row.js";
import { snapshot } from "./snapshot.js";

const emptyColumns = (fields: readonly Field[]): unknown[][] => fields.map(() => []);

function cellsOf(item: unknown, row: number): object {
  if (isRecord(item)) return item instanceof Row ? item.toJSON() : (item as object);
  const message = `Row ${row} is not an object with a property for each column.`;
  throw new SchemaError({ message, row, value: item });
}

/** Copies each row as it comes, since a generator may yield one object again and again. */
export function declaredColumns(
  rows: Iterable<unknown>,
  fields: readonly Field[],
  firstRow = 0,
): unknown[][] {
  const copy = cellCopier(fields);
  const columns = emptyColumns(fields);
  let at = 0;
  for (const item of rows) copy(cellsOf(item, firstRow + at), columns, at++, snapshot);
  return columns;
}

/**
 * The same for a plan to hold. Each full block is encoded at once, so that its copies die young.
 * From a block with a bad value on, rows stay as they are, for a query to refuse.
 */
export function declaredRows(rows: Iterable<unknown>, fields: readonly Field[]): LocalRows {
  const copy = cellCopier(fields);
  const blocks: Columns[] = [];
  const columns = emptyColumns(fields);
  let at = 0;
  for (const item of rows) {
    copy(cellsOf(item, blocks.length * BATCH_ROWS + at), columns, at++, briefSnapshot);
    const block = at === BATCH_ROWS && encodeBlock(fields, columns);
    if (block === false) continue;
    blocks.push(block);
    at = 0;
  }
  const others = columns.map((values) =>
    values.slice(0, at).map((cell) => (cell instanceof Instant ? new Date(cell.millis) : cell)),
  );
  return { kind: "local", inputs: [], fields, blocks, columns: others };
}

function briefSnapshot(cell: unknown, type: DataType): unknown {
  const isTime = type.kind === "timestamp" || type.kind === "timestampNtz" || type.kind === "date";
  return isTime && isDate(cell) ? new Instant(cell.getTime()) : snapshot(cell, type);
}

function encodeBlock(fields: readonly Field[], values: readonly unknown[][]): Columns | false {
  try {
    const columns = fields.map(({ type, nullable }, i) =>
      encodeColumn(defined(values[i]), type, () => nullable),
    );
    return { length: BATCH_ROWS, columns };
  } catch (error) {
    if (error instanceof Misfit) return false;
    throw error;
  }
}
