// Workers load this, so it imports little.
import { isUtf8 } from "node:buffer";
import { closeSync, openSync, readSync } from "node:fs";
import type { Field } from "../../types/data-type.js";
import { kernel } from "../../workers/kernel.js";
import { ColumnShapes } from "./column-shapes.js";
import { CsvCursor, type Quirks } from "./csv-cursor.js";
import type { CsvEscape } from "./csv-options.js";
import { plainRunFinder } from "./csv-plain-rows.js";
import { noteText, noTextNotes, type TextNotes } from "./csv-text-notes.js";
import { LF } from "../line-ends.js";

/** Small enough to stay in a core's own cache. */
const CHUNK_BYTES = 2 ** 18;

/** Some whole lines of a CSV file, which are taken to start with a row. */
export interface Stretch {
  readonly path: string;
  readonly start: number;
  readonly end: number;
  readonly delimiter: string;
  readonly escape: CsvEscape;
  readonly normalizes: boolean;
  readonly width: number;
  readonly wanted: readonly Field[] | undefined;
  /** Shared by the stretches of a file. It becomes 1 once one of them fails, and the others stop. */
  readonly failed: Int32Array;
}

export interface StretchNotes {
  readonly quirks: Quirks;
  readonly text: TextNotes;
  readonly shapes: readonly number[] | undefined;
}

/** Gives `undefined` unless the stretch is UTF-8, ends with a row, and has only full rows. */
function surveyStretch(stretch: Stretch): StretchNotes | undefined {
  const descriptor = openSync(stretch.path, "r");
  try {
    const notes = walk(stretch, descriptor);
    if (notes === undefined) Atomics.store(stretch.failed, 0, 1);
    return notes;
  } finally {
    closeSync(descriptor);
  }
}

function walk(stretch: Stretch, descriptor: number): StretchNotes | undefined {
  const { end, width, wanted } = stretch;
  const cursor = new CsvCursor(stretch.delimiter, stretch.escape);
  cursor.normalizes = stretch.normalizes;
  const text = noTextNotes();
  const shapes = wanted && new ColumnShapes(width, wanted);
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  // A row whose quoted cell runs past a chunk is read again with the next.
  for (let at = stretch.start; at < end; at += cursor.position) {
    const read = buffer.subarray(
      0,
      readSync(descriptor, buffer, 0, Math.min(CHUNK_BYTES, end - at), at),
    );
    const bytes = at + read.length === end ? read : read.subarray(0, read.lastIndexOf(LF) + 1);
    if (Atomics.load(stretch.failed, 0) === 1 || !isUtf8(bytes)) return undefined;
    cursor.load(bytes, at);
    if (!passFullRows(cursor, bytes, width, shapes) || cursor.position === 0) return undefined;
    noteText(text, bytes, stretch.normalizes);
  }
  return { quirks: cursor.quirks, text, shapes: shapes?.shapes };
}

/** Moves a cursor past the rows that it has loaded, unless one is malformed or has no value. */
function passFullRows(
  cursor: CsvCursor,
  bytes: Buffer,
  width: number,
  shapes?: ColumnShapes,
): boolean {
  const findRun = plainRunFinder(cursor, bytes, width, shapes);
  for (;;) {
    if (findRun) cursor.position = findRun();
    const step = cursor.next();
    if (step === "end" || step === "unclosed") return true;
    if (step !== "row" || cursor.width !== width || cursor.usedWidth === 0) return false;
    shapes?.addRow(cursor);
  }
}

export const surveyStretchKernel = kernel(import.meta.url, "surveyStretch", surveyStretch);
