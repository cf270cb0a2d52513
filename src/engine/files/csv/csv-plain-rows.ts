import { compiled } from "../../wasm/built/csv.js";
import type { ColumnShapes } from "./column-shapes.js";
import { type CsvCursor, LINE_END } from "./csv-cursor.js";
import { CR } from "../file-fault.js";
import { scratchIfAny } from "../scratch-if-any.js";

const QUOTE = 0x22;
const BLOCK = 64;
const MOST_BYTES = 2 ** 21;
/** Where the list of the starts of cells is, after the bytes. At worst each byte ends a cell. */
const INDEX = MOST_BYTES + BLOCK;
const MEMORY_BYTES = INDEX + 4 * (INDEX + BLOCK);

/**
 * A fast way past the plain rows of the bytes that a cursor has loaded: those of `width` cells that
 * would add nothing to its quirks. The function gives where the run that starts at the cursor ends.
 * It serves until this one is next called, so its caller must not wait on anything in between.
 * The cells of each run are added to `shapes`.
 */
export function plainRunFinder(
  cursor: CsvCursor,
  bytes: Buffer,
  width: number,
  shapes?: ColumnShapes,
): (() => number) | undefined {
  const { delimiter, escape, quirks } = cursor;
  if (bytes.length > MOST_BYTES || escape !== '"' || !isPlainDelimiter(delimiter)) return undefined;
  const scratch = scratchIfAny(compiled, MEMORY_BYTES);
  if (scratch === undefined) return undefined;
  const { plainRunEnd, columnShape } = scratch.functions;
  const memory = Buffer.from(scratch.buffer);
  memory.fill("x", bytes.copy(memory), bytes.length + BLOCK);
  quirks.longestRow = Math.max(quirks.longestRow, bytes.length);
  const separator = delimiter.charCodeAt(0);
  const [quotes, returns] = [Number(bytes.includes(QUOTE)), Number(bytes.includes(CR))];
  return () => {
    const { lineEnds } = quirks;
    // A kind of line end is plain once the cursor has met it.
    if ((lineEnds & (LINE_END.lf | LINE_END.crlf)) === 0) return cursor.position;
    const crlf = Number((lineEnds & LINE_END.lf) === 0);
    const empties = Number(quirks.quotedEmptyCells);
    for (let start = cursor.position; ;) {
      const index = shapes?.isOpen ? INDEX : 0;
      const end = plainRunEnd(
        start,
        bytes.length,
        separator,
        width,
        crlf,
        empties,
        index,
        quotes,
        returns,
      );
      if (end === start) return end;
      // A CRLF is listed as two ends of cells.
      shapes?.addRun(end - start, (column) => columnShape(INDEX, width + crlf, column, end));
      start = end;
    }
  };
}

/** Whether a delimiter is one byte, and no space. */
export const isPlainDelimiter = (delimiter: string): boolean => /^[\t!-~]$/.test(delimiter);
