import { createReadStream } from "node:fs";
import { SchemaError } from "../errors/errors.js";
import { quoted } from "../errors/nearest-name.js";
import { CR, LF } from "./line-ends.js";
import type { LocalFile } from "./local-file.js";

const MOST_SHOWN = 80;

/** Text from a file as messages show it: quoted, and cut short if it is long. */
export const excerpt = (text: string): string =>
  text.length > MOST_SHOWN ? `${quoted(text.slice(0, MOST_SHOWN))}...` : quoted(text);

/**
 * The line, from 1, that holds the byte at `offset`. Readers track offsets and not lines, so that
 * only a faulty file pays for the counting.
 */
export async function lineAt(file: LocalFile, offset: number): Promise<number> {
  if (offset === 0) return 1;
  let [line, previous] = [1, 0];
  const stream: AsyncIterable<Buffer> = createReadStream(file.path, { end: offset - 1 });
  for await (const bytes of stream) {
    for (let i = 0; i < bytes.length; i++) {
      const byte = bytes[i] ?? 0;
      if (byte === CR || (byte === LF && previous !== CR)) line++;
      previous = byte;
    }
  }
  return line;
}

/** The error for what is wrong at a byte of a file. */
export async function faultAt(
  file: LocalFile,
  offset: number,
  problem: string,
  cell: FaultyCell = {},
): Promise<SchemaError> {
  return faultOnLine(file, await lineAt(file, offset), problem, cell);
}

interface FaultyCell {
  readonly column?: string;
  readonly value?: string;
}

/** The error for what is wrong on a line of a file. */
export function faultOnLine(
  file: Pick<LocalFile, "name">,
  line: number,
  problem: string,
  cell: FaultyCell = {},
): SchemaError {
  const column = cell.column === undefined ? "" : `, column ${quoted(cell.column)}`;
  const message = `In ${file.name}, line ${line}${column}: ${problem}`;
  return new SchemaError({ message, file: file.name, line, ...cell });
}

/** The error for what is wrong with a file as a whole. */
export const fileFault = (file: Pick<LocalFile, "name">, problem: string): SchemaError =>
  new SchemaError({ message: `Cannot read ${quoted(file.name)}: ${problem}`, file: file.name });
