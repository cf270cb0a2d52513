import { isUtf8 } from "node:buffer";
import { open } from "node:fs/promises";
import { explainEncoding } from "./encoding.js";
import { faultAt } from "./file-fault.js";
import { CR, LF } from "./line-ends.js";
import { refuseForeign } from "./file-signature.js";
import { type LocalFile, unreadable } from "./local-file.js";

/** The most bytes in a line of text or a row of CSV. It bounds the memory that reading takes. */
export const MAX_LINE_BYTES = 32 * 2 ** 20;
export const MAX_LINE_TEXT = "32 MiB";

const FIRST_CHUNK_BYTES = 2 ** 17;
const CHUNK_BYTES = 2 ** 20;
const BYTE_ORDER_MARK = Buffer.from("\uFEFF");

/** Whole lines. The bytes are overwritten once the next chunk is asked for. */
export interface Chunk {
  readonly bytes: Buffer;
  /** Where the bytes start in the file. */
  readonly offset: number;
}

/**
 * Reads a file as chunks that end where a line does, without its byte-order mark. It refuses
 * bytes that are not UTF-8, unless the reader is `lenient` and finds them itself.
 */
export async function* lineChunks(
  file: LocalFile,
  signal: AbortSignal,
  { lenient = false }: { readonly lenient?: boolean } = {},
): AsyncGenerator<Chunk> {
  const handle = await open(file.path).catch((cause: unknown) => {
    throw unreadable(file.name, cause);
  });
  /** Fills a buffer after the bytes that it holds, and gives them all. It never rejects. */
  const fill = (buffer: Buffer, held: number): Promise<Buffer | Error> =>
    handle.read(buffer, held, buffer.length - held).then(
      ({ bytesRead }) => buffer.subarray(0, held + bytesRead),
      (cause: unknown) => unreadable(file.name, cause),
    );
  let [buffer, spare] = [Buffer.allocUnsafe(FIRST_CHUNK_BYTES), Buffer.alloc(0)];
  let reading = fill(buffer, 0);
  try {
    for (let [offset, held, ended] = [0, 0, false]; !ended;) {
      const bytes = await reading;
      if (bytes instanceof Error) throw bytes;
      signal.throwIfAborted();
      ended = bytes.length === held;
      const start = offset === 0 ? textStart(file, bytes) : 0;
      const end = ended ? held : afterLastLine(bytes);
      held = bytes.length - end;
      if (held >= MAX_LINE_BYTES) {
        throw await faultAt(file, offset, `the line is longer than ${MAX_LINE_TEXT}, the limit.`);
      }
      if (!ended) {
        // The next chunk is read into the other buffer while the caller works on this one.
        const usual = bytes.length < buffer.length ? FIRST_CHUNK_BYTES : CHUNK_BYTES;
        const size = Math.min(Math.max(usual, held * 2), MAX_LINE_BYTES);
        const fits = spare.length >= size && spare.length <= size * 2;
        [buffer, spare] = [fits ? spare : Buffer.allocUnsafe(size), buffer];
        reading = fill(buffer, bytes.copy(buffer, 0, end));
      }
      if (end > start) {
        const chunk = { bytes: bytes.subarray(start, end), offset: offset + start };
        if (!lenient && !isUtf8(chunk.bytes)) await refuseEncoding(file, chunk);
        yield chunk;
      }
      offset += end;
    }
  } finally {
    await reading;
    await handle.close();
  }
}

/** The lines of a chunk, without their ends. */
export function linesOf(bytes: Buffer): string[] {
  const lines = bytes.toString().split(/\r\n?|\n/);
  if (lines.at(-1) === "") lines.pop();
  return lines;
}

function textStart(file: LocalFile, head: Buffer): number {
  refuseForeign(file, head);
  const marked = head.subarray(0, BYTE_ORDER_MARK.length).equals(BYTE_ORDER_MARK);
  return marked ? BYTE_ORDER_MARK.length : 0;
}

/** A CR at the very end may be half of a CRLF, so it waits for the next read. */
function afterLastLine(bytes: Buffer): number {
  return bytes.lastIndexOf(LF) + 1 || bytes.subarray(0, -1).lastIndexOf(CR) + 1;
}

async function refuseEncoding(file: LocalFile, { bytes, offset }: Chunk): Promise<void> {
  for (const { index, 0: text } of bytes.toString("latin1").matchAll(/[^\r\n]+/g)) {
    const line = bytes.subarray(index, index + text.length);
    if (!isUtf8(line)) throw await faultAt(file, offset + index, explainEncoding(line));
  }
}
