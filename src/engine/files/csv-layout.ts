import { CsvCursor, type Quirks } from "./csv-cursor.js";
import { delimiterAdvice } from "./csv-delimiter.js";
import { seekRow, walkRows } from "./csv-rows.js";
import { excerpt, faultAt, fileFault, lineAt } from "./file-fault.js";
import type { LocalFile } from "./local-file.js";

export const MOST_TITLE_LINES = 10;

/** What one pass over a well-formed CSV file found. Every row is as wide as the first. */
export interface CsvLayout extends Readonly<Quirks> {
  readonly firstRow: FirstRow;
  /** Whether any text is like `2024_01` or `+-5`, which a lax parser takes for a number. */
  readonly falseNumbers: boolean;
}

export interface FirstRow {
  readonly cells: readonly string[];
  /** The row as the file spells it. */
  readonly text: string;
  readonly offset: number;
  readonly afterEmptyLines: boolean;
  /** Whether it is one cell above the real header, which a spreadsheet padded to the full width. */
  readonly isTitle: boolean;
}

/** Checks the encoding, the quotes and the width of every row, and notes how the file is spelt. */
export async function surveyCsv(
  file: LocalFile,
  delimiter: string,
  signal: AbortSignal,
): Promise<CsvLayout> {
  const firstRow = await readFirstRow(file, delimiter, signal);
  const width = firstRow.cells.length;
  const cursor = new CsvCursor(delimiter);
  const found = { falseNumbers: false, ragged: false };
  const visit = (): boolean => {
    found.ragged = cursor.width !== width;
    if (!found.ragged) cursor.skipPlainRows(width);
    return found.ragged;
  };
  for await (const bytes of walkRows(file, cursor, visit, signal)) {
    found.falseNumbers ||= hasFalseNumber(bytes);
  }
  if (found.ragged) throw await raggedRow(file, cursor, firstRow);
  return { ...cursor.quirks, firstRow, falseNumbers: found.falseNumbers };
}

const hasFalseNumber = (bytes: Buffer): boolean =>
  (bytes.includes("_") || bytes.includes("+-")) && /\d_\d|\+-/.test(bytes.toString("latin1"));

async function readFirstRow(
  file: LocalFile,
  delimiter: string,
  signal: AbortSignal,
): Promise<FirstRow> {
  const cursor = new CsvCursor(delimiter);
  if (!(await seekRow(file, cursor, () => true, signal))) {
    throw fileFault(file, "the file is empty. A CSV file has at least one row.");
  }
  const row = {
    cells: cursor.cells().map((cell) => cell ?? ""),
    text: cursor.text,
    offset: cursor.offsetOf(0),
    afterEmptyLines: cursor.quirks.emptyLines,
  };
  const isTitle = isLoneCell(row.cells) && startsWithTitle(await topRows(file, delimiter, signal));
  return { ...row, isTitle };
}

type Cells = readonly (string | null)[];

const isLoneCell = (cells: Cells): boolean =>
  cells.length > 2 && cells.findLastIndex(Boolean) === 0;

/** Whether a lone cell stands above a full row that holds only words, as a header does. */
export function startsWithTitle(top: readonly Cells[]): boolean {
  const full = top.find((cells, i) => i === MOST_TITLE_LINES || cells.every(Boolean));
  return isLoneCell(top[0] ?? []) && full?.every((cell) => /^\s*\p{L}/u.test(cell ?? "")) === true;
}

async function topRows(file: LocalFile, delimiter: string, signal: AbortSignal): Promise<Cells[]> {
  const cursor = new CsvCursor(delimiter);
  const rows: Cells[] = [];
  await seekRow(file, cursor, () => rows.push(cursor.cells()) > MOST_TITLE_LINES, signal);
  return rows;
}

async function raggedRow(file: LocalFile, cursor: CsvCursor, first: FirstRow): Promise<Error> {
  const [found, expected] = [cursor.width, first.cells.length];
  const problem =
    `the row ${excerpt(cursor.text)} has ${found} ${found === 1 ? "cell" : "cells"}, ` +
    `but the first row, on line ${await lineAt(file, first.offset)}, has ${expected}.`;
  let advice = "Every row needs a cell for each column, even an empty one.";
  if (found > expected) advice = "Put quotes around a cell that holds the delimiter.";
  if (found > expected && (await lineAt(file, cursor.offsetOf(0))) <= MOST_TITLE_LINES) {
    advice += " If this row is the header, remove the lines above it.";
  }
  advice = delimiterAdvice(first.text, cursor.delimiter) ?? advice;
  return faultAt(file, cursor.offsetOf(0), `${problem} ${advice}`);
}
