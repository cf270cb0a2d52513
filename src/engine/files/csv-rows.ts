import type { CsvCursor, Step } from "./csv-cursor.js";
import { delimiterAdvice } from "./csv-delimiter.js";
import { excerpt, faultAt } from "./file-fault.js";
import { lineChunks, MAX_LINE_BYTES, MAX_LINE_TEXT } from "./line-chunks.js";
import type { LocalFile } from "./local-file.js";

/**
 * Walks a cursor through a file, a chunk at a time. `visit` sees each row, the header too, and
 * returns true to stop there. Each chunk is yielded after its rows, so the caller can wait on I/O.
 */
export async function* walkRows(
  file: LocalFile,
  cursor: CsvCursor,
  visit: () => boolean,
  signal: AbortSignal,
): AsyncGenerator<Buffer> {
  // A row whose quoted cell runs past the end of a chunk is read again with the next one.
  let open: Buffer | undefined;
  for await (const chunk of lineChunks(file, signal)) {
    const bytes = open ? Buffer.concat([open, chunk.bytes]) : chunk.bytes;
    cursor.load(bytes, chunk.offset - (open?.length ?? 0));
    const step = visitRows(cursor, visit);
    if (step === "text after quote") throw await strayQuote(file, cursor);
    if (step !== "end" && cursor.byteLength > MAX_LINE_BYTES) {
      const problem = `the row is longer than ${MAX_LINE_TEXT}, the limit. Is a quote left open?`;
      throw await faultAt(file, cursor.offsetOf(0), problem);
    }
    if (step === "row") return;
    open = step === "unclosed" ? Buffer.from(cursor.bytes) : undefined;
    yield bytes;
  }
  if (open) {
    // The chunk under the cursor is gone, so it goes over the copy.
    cursor.load(open, cursor.offsetOf(0));
    cursor.next();
    const problem = `the quote that opens ${faultyCell(cursor)} is never closed.`;
    throw await faultAt(file, cursor.offsetOf(cursor.width), `${problem} ${DOUBLE_IT}`);
  }
}

/** Walks to the first row that `matches`, and tells whether there is one. */
export async function seekRow(
  file: LocalFile,
  cursor: CsvCursor,
  matches: () => boolean,
  signal: AbortSignal,
): Promise<boolean> {
  let found = false;
  const walk = walkRows(file, cursor, () => (found = matches()), signal);
  while (!(await walk.next()).done);
  return found;
}

function visitRows(cursor: CsvCursor, visit: () => boolean): Step {
  for (;;) {
    const step = cursor.next();
    if (step !== "row" || cursor.byteLength > MAX_LINE_BYTES || visit()) return step;
  }
}

const DOUBLE_IT = 'Inside a quoted cell, write a quote as "".';

const firstLine = (bytes: Buffer): string =>
  bytes.toString("utf8", 0, 4096).replace(/[\r\n][^]*/, "");

const faultyCell = (cursor: CsvCursor): string =>
  excerpt(firstLine(cursor.bytes.subarray(cursor.offsetOf(cursor.width) - cursor.offsetOf(0))));

function strayQuote(file: LocalFile, cursor: CsvCursor): Promise<Error> {
  const problem = `the quote that opens ${faultyCell(cursor)} does not close at the end of a cell.`;
  const advice = delimiterAdvice(firstLine(cursor.bytes), cursor.delimiter) ?? DOUBLE_IT;
  return faultAt(file, cursor.offsetOf(cursor.width), `${problem} ${advice}`);
}
