import { closeSync, openSync, readSync, statSync } from "node:fs";
import { open } from "node:fs/promises";
import { CR, LF } from "./line-ends.js";
import { type LocalFile, unreadable } from "./local-file.js";

/**
 * Up to `length` bytes from `offset`. It blocks, since for a few kilobytes of each of many files,
 * turns of the event loop would cost most of the time.
 */
export function readBytes(file: LocalFile, offset: number, length: number): Buffer {
  try {
    const descriptor = openSync(file.path, "r");
    try {
      const bytes = Buffer.allocUnsafe(length);
      return bytes.subarray(0, readSync(descriptor, bytes, 0, length, offset));
    } finally {
      closeSync(descriptor);
    }
  } catch (cause) {
    throw unreadable(file.name, cause);
  }
}

const PIECE_BYTES = 2 ** 18;

/** A file in pieces. Each is overwritten once the next is asked for. */
export async function* fileBytes(file: LocalFile, signal: AbortSignal): AsyncGenerator<Buffer> {
  const handle = await open(file.path).catch((cause: unknown) => {
    throw unreadable(file.name, cause);
  });
  /** It never rejects, since the caller may be at work when it fails. */
  const fill = (buffer: Buffer): Promise<number | Error> =>
    handle.read(buffer, 0, buffer.length).then(
      ({ bytesRead }) => bytesRead,
      (cause: unknown) => unreadable(file.name, cause),
    );
  let [buffer, spare] = [Buffer.allocUnsafe(PIECE_BYTES), Buffer.allocUnsafe(PIECE_BYTES)];
  let reading = fill(buffer);
  try {
    for (;;) {
      const length = await reading;
      if (length instanceof Error) throw length;
      signal.throwIfAborted();
      if (length === 0) return;
      // The next piece is read into the other buffer while the caller works on this one.
      [buffer, spare] = [spare, buffer];
      reading = fill(buffer);
      yield spare.subarray(0, length);
    }
  } finally {
    await reading;
    await handle.close();
  }
}

/** A line of a file, without its line end. */
export interface Line {
  readonly text: string;
  readonly offset: number;
  readonly isEnded: boolean;
}

const MOST_BACKWARD_BYTES = 2 ** 25;

/** The lines from a file's end back to the offset `start`, or to one that is too long to read. */
export function* linesBackward(file: LocalFile, start: number): Generator<Line> {
  let end = sizeOf(file);
  for (let length = 2 ** 14; end > start && length <= MOST_BACKWARD_BYTES;) {
    const from = Math.max(start, end - length);
    const bytes = readBytes(file, from, end - from);
    const before = end;
    for (let stop = bytes.length; stop > 0;) {
      let textEnd = stop;
      if (bytes[textEnd - 1] === LF) textEnd--;
      if (bytes[textEnd - 1] === CR) textEnd--;
      let at = textEnd;
      while (at > 0 && bytes[at - 1] !== LF && bytes[at - 1] !== CR) at--;
      if (at === 0 && from > start) break;
      end = from + at;
      yield { text: bytes.toString("utf8", at, textEnd), offset: end, isEnded: textEnd < stop };
      stop = at;
    }
    if (end === before) length *= 8;
  }
}

export function sizeOf(file: LocalFile): number {
  try {
    return statSync(file.path).size;
  } catch (cause) {
    throw unreadable(file.name, cause);
  }
}
