import { compiled } from "../../wasm/built/csv.js";
import type { ColumnShapes } from "./column-shapes.js";
import { type CsvCursor, LINE_END } from "./csv-cursor.js";
import { CR } from "../line-ends.js";
import { scratchIfAny } from "../scratch-if-any.js";

const QUOTE = 0x22;
const BLOCK = 64;
const MOST_BYTES = 2 ** 21;
/** Where a search lists the cells, after the bytes. At worst each byte ends a cell. */
const LIST = MOST_BYTES + BLOCK;
const MEMORY_BYTES = LIST + 4 * (LIST + BLOCK);
/** What it lists: where each cell starts, or more cheaply which columns hold more than a few digits. */
const LISTING = { none: 0, starts: 1, flags: 2 } as const;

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
  const { functions } = scratch;
  const memory = Buffer.from(scratch.buffer);
  // Into shared memory, `fill` is several times as fast as `copy`.
  memory.fill(bytes, 0, bytes.length).fill("x", bytes.length, bytes.length + BLOCK);
  quirks.longestRow = Math.max(quirks.longestRow, bytes.length);
  const separator = delimiter.charCodeAt(0);
  const [quotes, returns] = [Number(bytes.includes(QUOTE)), Number(bytes.includes(CR))];
  const search = (from: number, crlf: number, listing: number): number => {
    const row = [separator, width, crlf, Number(quirks.quotedEmptyCells)] as const;
    return functions.plainRunEnd(from, bytes.length, ...row, quotes, returns, listing, LIST);
  };
  let triesFlags = shapes?.areWhole ?? false;
  const runFrom = (start: number, crlf: number): number => {
    if (!shapes?.isOpen) return search(start, crlf, LISTING.none);
    if (triesFlags) {
      const end = search(start, crlf, LISTING.flags);
      if (shapes.addDigits(end - start, (column) => memory[LIST + column] === 0)) return end;
      triesFlags = false;
    }
    const end = search(start, crlf, LISTING.starts);
    // A CRLF is listed as two ends of cells.
    if (end > start)
      shapes.addRun(end - start, (column) =>
        functions.columnShape(LIST, width + crlf, column, end),
      );
    return end;
  };
  return () => {
    const { lineEnds } = quirks;
    let [start, end] = [-1, cursor.position];
    // A kind of line end is plain once the cursor has met it.
    if ((lineEnds & (LINE_END.lf | LINE_END.crlf)) === 0) return end;
    const crlf = Number((lineEnds & LINE_END.lf) === 0);
    while (end > start) end = runFrom((start = end), crlf);
    return end;
  };
}

/** Whether a delimiter is one byte, and no space. */
export const isPlainDelimiter = (delimiter: string): boolean => /^[\t!-~]$/.test(delimiter);
