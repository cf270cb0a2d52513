import * as Effect from "effect/Effect";
import { defined } from "../../../errors/defined.js";
import { storageType } from "../../../sql/duckdb/storage-type.js";
import { quote } from "../../../sql/duckdb/text.js";
import type { Table } from "../../backend.js";
import type { FileHost } from "./file-host.js";
import { queryNumbers } from "./query-numbers.js";

/** The number, from 1, of the first row in which a column holds a value. */
export function findRow(
  table: Table,
  column: number,
  value: string | null,
  host: FileHost,
): Effect.Effect<number | undefined> {
  // Compared as values, since the file may spell 1.5 as 1.50.
  const type = storageType(defined(table.fields[column]).type);
  const test = value === null ? "IS NULL" : `= TRY_CAST(${quote(value)} AS ${type})`;
  const cells = `SELECT row_number() OVER () AS n, ${defined(table.columns[column])} AS cell`;
  const sql = `SELECT n::DOUBLE FROM (${cells} FROM ${table.from}) WHERE cell ${test} LIMIT 1`;
  // This only adds detail to an error that is on its way, which its own failure must not hide.
  return Effect.orElseSucceed(
    Effect.map(queryNumbers(host, sql), ([row]) => row),
    () => undefined,
  );
}
