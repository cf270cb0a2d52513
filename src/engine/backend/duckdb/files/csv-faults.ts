import type { TypedsetError } from "../../../errors/errors.js";
import type { CsvColumn } from "../../../files/csv-columns.js";
import { CsvCursor } from "../../../files/csv-cursor.js";
import type { CsvSettings } from "../../../files/csv-options.js";
import { seekRow } from "../../../files/csv-rows.js";
import { explainBadCell, isReadAsDouble, NUMBER_CELL } from "../../../files/csv-values.js";
import { faultAt, lineAt } from "../../../files/file-fault.js";
import type { LocalFile } from "../../../files/local-file.js";
import { type DataType, isDateTime } from "../../../types/data-type.js";

export interface DeclaredColumn extends CsvColumn {
  readonly declared: DataType;
}

/** Whether the reading of a CSV file, though perhaps of another one, caused a failure. */
export function isReaderFailure(error: TypedsetError): boolean {
  const reported = [error, error.cause].map((each) => (each instanceof Error ? each.message : ""));
  return reported.some((message) => message.includes("CSV Error"));
}

/** The line on which a cell starts, and its text. `row` counts from 1, after the header. */
export async function findCell(
  file: LocalFile,
  { delimiter, header }: CsvSettings,
  cell: { readonly row: number; readonly index: number },
  signal: AbortSignal,
): Promise<{ line: number; value: string | null } | undefined> {
  const cursor = new CsvCursor(delimiter);
  let row = header ? -1 : 0;
  const found = await seekRow(file, cursor, () => ++row === cell.row, signal);
  if (!found) return undefined;
  return { value: cursor.cell(cell.index), line: await lineAt(file, cursor.offsetOf(cell.index)) };
}

/** The error for the first cell that the reader of its declared column refuses. */
export async function findBadCell(
  file: LocalFile,
  { delimiter, header, nullValues }: CsvSettings,
  columns: readonly DeclaredColumn[],
  signal: AbortSignal,
): Promise<TypedsetError | undefined> {
  const cursor = new CsvCursor(delimiter);
  const suspects = columns.filter(
    ({ declared }) => isReadAsDouble(declared) || isDateTime(declared),
  );
  const isBad = ({ index, declared }: DeclaredColumn): boolean => {
    const text = cursor.cell(index);
    if (!text || nullValues.includes(text)) return false;
    if (isDateTime(declared)) return !text.includes("-", 1);
    return !NUMBER_CELL.test(text) || (declared.kind === "long" && isInexact(text));
  };
  let row = header ? -1 : 0;
  const found = await seekRow(file, cursor, () => ++row > 0 && suspects.some(isBad), signal);
  const column = found ? suspects.find(isBad) : undefined;
  if (column === undefined) return undefined;
  const value = cursor.cell(column.index) ?? "";
  const cell = { column: column.name, value };
  return faultAt(file, cursor.offsetOf(column.index), explainBadCell(value, column.declared), cell);
}

const isInexact = (text: string): boolean => !(Math.abs(Number(text)) <= Number.MAX_SAFE_INTEGER);
