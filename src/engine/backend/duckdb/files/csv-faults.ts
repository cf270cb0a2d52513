import type { TypedsetError } from "../../../errors/errors.js";
import type { CsvColumn } from "../../../files/csv-columns.js";
import { CsvCursor } from "../../../files/csv-cursor.js";
import type { CsvSettings } from "../../../files/csv-options.js";
import { seekRow } from "../../../files/csv-rows.js";
import { excerpt, faultAt, lineAt } from "../../../files/file-fault.js";
import type { LocalFile } from "../../../files/local-file.js";
import type { DataType } from "../../../types/data-type.js";

/** A declared column that is read as a double. */
export interface NumberColumn extends CsvColumn {
  readonly declared: DataType;
}

/** What DuckDB parses as a double, but for `2024_01` and `+-5`. */
const NUMBER = /^[ \t-\r]*[+-]?((\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?|inf|infinity|nan)[ \t-\r]*$/i;

/** Whether the reading of a CSV file, though perhaps of another one, caused a failure. */
export function isReaderFailure(error: TypedsetError): boolean {
  const reported = [error, error.cause].map((each) => (each instanceof Error ? each.message : ""));
  return reported.some((message) => message.includes("CSV Error"));
}

/** The line on which a cell starts. `row` counts from 1, after the header. */
export async function lineOfCell(
  file: LocalFile,
  { delimiter, header }: CsvSettings,
  cell: { readonly row: number; readonly index: number },
  signal: AbortSignal,
): Promise<number | undefined> {
  const cursor = new CsvCursor(delimiter);
  let row = header ? -1 : 0;
  const found = await seekRow(file, cursor, () => ++row === cell.row, signal);
  return found ? lineAt(file, cursor.offsetOf(cell.index)) : undefined;
}

/** The error for the first cell that does not hold the number that its column needs. */
export async function findBadNumber(
  file: LocalFile,
  { delimiter, header, nullValues }: CsvSettings,
  columns: readonly NumberColumn[],
  signal: AbortSignal,
): Promise<TypedsetError | undefined> {
  const cursor = new CsvCursor(delimiter);
  const isBad = ({ index, declared }: NumberColumn): boolean => {
    const text = cursor.cell(index);
    if (!text || nullValues.includes(text)) return false;
    return !NUMBER.test(text) || (declared.kind === "long" && !isExact(text));
  };
  let row = header ? -1 : 0;
  const found = await seekRow(file, cursor, () => ++row > 0 && columns.some(isBad), signal);
  const column = found ? columns.find(isBad) : undefined;
  if (column === undefined) return undefined;
  const value = cursor.cell(column.index) ?? "";
  const cell = { column: column.name, value };
  return faultAt(file, cursor.offsetOf(column.index), explain(value), cell);
}

const isExact = (text: string): boolean => Math.abs(Number(text)) <= Number.MAX_SAFE_INTEGER;

function explain(value: string): string {
  const shown = excerpt(value);
  if (NUMBER.test(value)) {
    const advice = /\d/.test(value) ? " Past 2^53, declare the column as z.bigint()." : "";
    return `expected a whole number that JavaScript holds exactly, but found ${shown}.${advice}`;
  }
  const advice = /\p{Nd}.*\p{Nd}|^\p{Nd}/u.test(value)
    ? "Write it as in -1234.5, or declare the column as a string."
    : `If that means no value, pass { nullValues: [${shown}] }.`;
  return `expected a number, but found ${shown}. ${advice}`;
}
