import * as Effect from "effect/Effect";
import type { TypedsetError } from "../../../errors/errors.js";
import { looksSql, typeOfLooks } from "../../../files/csv-inference.js";
import { isReadAsDouble, NUMBER_CELL } from "../../../files/csv-values.js";
import { storageType } from "../../../sql/spark/storage-type.js";
import { quote } from "../../../sql/spark/text.js";
import { type DataType, isDateTime, types } from "../../../types/data-type.js";
import type { SparkClient } from "../connect/client.js";
import { queryRows, sql } from "../run-query.js";

/** How one column is read, and the type that comes of it. */
export interface CellReader {
  readonly type: DataType;
  readonly sql: string;
}

const unless = (cell: string, nulls: readonly string[], value: string): string =>
  nulls.length === 0 ? value : `if(${isAmong(cell, nulls)}, NULL, ${value})`;

const isAmong = (cell: string, texts: readonly string[]): string =>
  `(${cell} IS NULL OR ${cell} IN (${texts.map(quote).join(", ")}))`;

/** Reads a column that a schema declares, as a double or as text, as the embedded reader does. */
export function declaredReader(
  cell: string,
  type: DataType,
  nullValues: readonly string[],
  refuse: string,
): CellReader {
  if (type.kind === "string") return { type, sql: unless(cell, nullValues, cell) };
  const nulls = ["", ...nullValues];
  if (!isReadAsDouble(type)) {
    // A cast would take a spreadsheet's day number, such as 45366, for a year.
    const text = isDateTime(type)
      ? `if(contains(substr(${cell}, 2), '-'), ${cell}, ${refuse})`
      : cell;
    return { type: types.string, sql: unless(cell, nulls, text) };
  }
  // Spark's cast knows NaN only without a sign.
  const number = `coalesce(TRY_CAST(${cell} AS DOUBLE), CAST('NaN' AS DOUBLE))`;
  // (?d) keeps `$` from matching before a line separator of Unicode.
  let fits = `${cell} RLIKE ${quote(`(?id)${NUMBER_CELL.source}`)}`;
  // Past this, a double may be another number than the one in the file.
  if (type.kind === "long") fits += ` AND abs(${number}) <= ${Number.MAX_SAFE_INTEGER}D`;
  return { type: types.double, sql: unless(cell, nulls, `if(${fits}, ${number}, ${refuse})`) };
}

/** Reads a column in which inference has seen every cell fit the type. */
export function inferredReader(
  cell: string,
  type: DataType,
  nullValues: readonly string[],
): CellReader {
  if (type.kind === "string") return { type, sql: unless(cell, nullValues, cell) };
  const value = `CAST(trim(${cell}) AS ${storageType(type)})`;
  return { type, sql: unless(cell, ["", ...nullValues], value) };
}

/** The narrowest type that holds every cell of each column, found by one query on the cluster. */
export function inferTypes(
  client: SparkClient,
  from: string,
  width: number,
  nullValues: readonly string[],
): Effect.Effect<readonly DataType[], TypedsetError> {
  const cells = Array.from({ length: width }, (_, index) => `c${index}`);
  const look = looksSql({
    text: "cell",
    isNull: isAmong("cell", ["", ...nullValues]),
    length: "octet_length(cell)",
    matches: (pattern) => `cell RLIKE ${quote(`\\A${pattern}\\z`)}`,
  });
  // The cells are stacked into one column, since planning the test for each of many is slow.
  const stacked = `SELECT posexplode(array(${cells.join(", ")})) AS (i, cell) FROM ${from}`;
  const query = sql(`SELECT i, bit_or(${look}) FROM (${stacked}) t GROUP BY i`);
  return Effect.map(queryRows(client, query, [types.integer, types.integer]), (rows) => {
    const looks = new Map(rows.map(([index, union]) => [index, Number(union)]));
    return cells.map((_, index) => typeOfLooks(looks.get(index) ?? 0));
  });
}
