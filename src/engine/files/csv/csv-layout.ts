import { SchemaError } from "../../errors/errors.js";
import type { Field } from "../../types/data-type.js";
import { ColumnShapes } from "./column-shapes.js";
import type { Quirks, Step } from "./csv-cursor.js";
import { findFoot } from "./csv-foot.js";
import { findHead } from "./csv-head.js";
import type { CsvEscape, CsvSettings } from "./csv-options.js";
import { hasRightWidth, rowError } from "./csv-row-faults.js";
import { type CsvBody, cursorFor, type Visitor, walkRows } from "./csv-rows.js";
import { usedWidth } from "./csv-excerpt.js";
import { type Surveyors, surveyStretches } from "./csv-stretches.js";
import { addTextNotes, noteText, noTextNotes, type TextNotes } from "./csv-text-notes.js";
import { readTop } from "./csv-top.js";
import type { LocalFile } from "../local-file.js";
import { isLenient } from "../read-mode.js";

/** What one pass over a CSV file found. Unless the mode is lenient, no row is malformed. */
export interface CsvLayout extends CsvBody, Readonly<Quirks>, Readonly<TextNotes> {
  /** The number of columns, without those at the end that have no header and no value. */
  readonly columnCount: number;
  /** Whether a row of bare separators is left out, or has another width than the others. */
  readonly oddNullRows: boolean;
  readonly malformedRows: number;
  /** The `SHAPE` of each column. Only a schema that is read strictly has a use for it. */
  readonly shapes: readonly number[] | undefined;
}

/**
 * Checks the encoding, the quotes and the width of every row, and notes how the file is spelt. It
 * gives `undefined` for an empty file. Unless the settings name an escape, `likely` is tried first,
 * and the other only if that leaves rows malformed.
 */
export async function surveyCsv(
  file: LocalFile,
  settings: CsvSettings,
  wanted: readonly Field[] | undefined,
  likely: CsvEscape,
  signal: AbortSignal,
  surveyors?: Surveyors,
): Promise<CsvLayout | undefined> {
  const attempt = (escape: CsvEscape): Promise<CsvLayout | SchemaError | undefined> =>
    survey(file, settings, wanted, escape, signal, surveyors).catch((error: unknown) => {
      if (error instanceof SchemaError) return error;
      throw error;
    });
  let best = await attempt(settings.escape ?? likely);
  const mayImprove = best instanceof SchemaError || (best?.backslashes && best.malformedRows > 0);
  if (mayImprove && settings.escape === undefined) {
    const other = await attempt(likely === '"' ? "\\" : '"');
    if (flawOf(other) < flawOf(best)) best = other;
  }
  if (best instanceof SchemaError) throw best;
  return best;
}

/** Less for fewer malformed rows, or else for a later error. */
const flawOf = (outcome: CsvLayout | SchemaError | undefined): number =>
  outcome instanceof SchemaError
    ? Number.MAX_SAFE_INTEGER - (outcome.line ?? 0)
    : (outcome?.malformedRows ?? 0);

async function findBody(
  file: LocalFile,
  settings: CsvSettings,
  wanted: readonly Field[] | undefined,
  escape: CsvEscape,
  signal: AbortSignal,
): Promise<CsvBody | undefined> {
  const { header, skipRows = 0 } = settings;
  const lenient = isLenient(settings);
  const listed = typeof skipRows === "number" ? [] : skipRows;
  let above = typeof skipRows === "number" ? skipRows : 0;
  for (const lines = new Set(listed); lines.has(above + 1);) above++;
  const top = await readTop(file, above, lenient, signal);
  const head = findHead(file, { ...top, escape }, settings, wanted);
  if (head === undefined) return undefined;
  const start = top.offsetOf(head.line, header);
  return {
    ...head,
    ...{ escape, header, lenient, start },
    end: await findFoot(file, { ...head, start, escape }, settings),
    skipped: listed.filter((line) => line > head.line),
    keepsNullRows: wanted?.every(({ nullable }) => nullable) ?? true,
  };
}

async function survey(
  file: LocalFile,
  settings: CsvSettings,
  wanted: readonly Field[] | undefined,
  escape: CsvEscape,
  signal: AbortSignal,
  surveyors?: Surveyors,
): Promise<CsvLayout | undefined> {
  const body = await findBody(file, settings, wanted, escape, signal);
  if (body === undefined) return undefined;
  const { cells, header, width } = body;
  const cursor = cursorFor(body);
  const found = {
    columnCount: (header && usedWidth(cells)) || cells.length,
    oddNullRows: false,
    malformedRows: 0,
    ...noTextNotes(),
  };
  const shapes = wanted && !body.lenient ? new ColumnShapes(width, wanted) : undefined;
  let fault: Step | undefined;
  // Whether the last columns are empty takes a look at each row.
  const fastPath = (): Visitor["plainRows"] =>
    found.columnCount === width ? () => undefined : undefined;
  const visitor: Visitor = {
    row(step) {
      if (step === "row" && hasRightWidth(cursor, body)) {
        found.oddNullRows ||= cursor.width !== width;
        shapes?.addRow(cursor);
        if (found.columnCount < width) {
          found.columnCount = Math.max(found.columnCount, cursor.usedWidth);
          visitor.plainRows = fastPath();
        }
        return false;
      }
      found.malformedRows++;
      // No mode can do without the row that says what the columns are.
      const isFirst = cursor.offsetOf(0) === body.start && (header || width === 0);
      if (!body.lenient || isFirst) fault = step;
      return fault !== undefined;
    },
    plainRows: fastPath(),
    shapes,
    passed: () => (found.oddNullRows = true),
  };
  let idle = body.lenient || body.skipped.length > 0 ? undefined : surveyors;
  for await (const bytes of walkRows(file, body, cursor, visitor, signal)) {
    noteText(found, bytes, body.normalizes);
    // Other threads can take over once the header is behind, and every column is known to be in use.
    if (idle === undefined || cursor.nextOffset === body.start || found.columnCount < width)
      continue;
    const rest = await surveyStretches(
      file,
      { ...body, start: cursor.nextOffset },
      wanted,
      idle,
      signal,
    );
    idle = undefined;
    if (rest === undefined) continue;
    for (const notes of rest) {
      cursor.addQuirks(notes.quirks);
      addTextNotes(found, notes.text);
      if (notes.shapes) shapes?.addShapes(notes.shapes);
    }
    break;
  }
  if (fault !== undefined) throw await rowError(file, cursor, fault, body);
  return { ...body, ...cursor.quirks, ...found, shapes: shapes?.shapes };
}
