import { isUtf8 } from "node:buffer";
import { SAMPLE_ROWS } from "./csv-excerpt.js";
import { explainEncoding } from "../encoding.js";
import { faultOnLine } from "../file-fault.js";
import { CR, LF } from "../line-ends.js";
import { lineChunks } from "../line-chunks.js";
import type { LocalFile } from "../local-file.js";

const LEAST_BYTES = 2 ** 16;
const MOST_BYTES = 2 ** 21;

/** The first lines of a file. */
export interface Top {
  readonly text: string;
  readonly firstLine: number;
  /** Where one of these lines starts. It throws if the line is not UTF-8 and `mustBeText`. */
  offsetOf(line: number, mustBeText: boolean): number;
}

/** The position after the line that starts at `start`. */
function afterLine(bytes: Buffer, start: number): number {
  let at = start;
  while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
  return Math.min(at + (bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1), bytes.length);
}

/** Reads enough lines for a sample, from the first that is not blank after `skipped` lines. */
export async function readTop(
  file: LocalFile,
  skipped: number,
  lenient: boolean,
  signal: AbortSignal,
): Promise<Top> {
  const pieces: Buffer[] = [];
  let [firstLine, start, lines, size] = [1, 0, 0, 0];
  const isEnough = (): boolean => size >= (lines > SAMPLE_ROWS ? LEAST_BYTES : MOST_BYTES);
  for await (const { bytes, offset } of lineChunks(file, signal, { lenient })) {
    let from = 0;
    while (size === 0 && from < bytes.length) {
      const next = afterLine(bytes, from);
      if (firstLine > skipped && bytes.toString("latin1", from, next).trim() !== "") break;
      [from, firstLine] = [next, firstLine + 1];
    }
    if (size === 0) start = offset + from;
    let to = from;
    while (to < bytes.length && !isEnough()) {
      const next = afterLine(bytes, to);
      [size, lines, to] = [size + next - to, lines + 1, next];
    }
    pieces.push(Buffer.from(bytes.subarray(from, to)));
    if (isEnough()) break;
  }
  const bytes = Buffer.concat(pieces);
  const offsetOf = (line: number, mustBeText: boolean): number => {
    let at = 0;
    for (let passed = firstLine; passed < line; passed++) at = afterLine(bytes, at);
    const own = bytes.subarray(at, afterLine(bytes, at));
    if (mustBeText && !isUtf8(own)) throw faultOnLine(file, line, explainEncoding(own));
    return start + at;
  };
  return { text: bytes.toString(), firstLine, offsetOf };
}
