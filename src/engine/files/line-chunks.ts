import { isUtf8 } from "node:buffer";
import { open } from "node:fs/promises";
import { CR, excerpt, faultAt, fileFault, LF } from "./file-fault.js";
import { type LocalFile, unreadable } from "./local-file.js";

/** The most bytes in a line of text or a row of CSV. It bounds the memory that reading takes. */
export const MAX_LINE_BYTES = 32 * 2 ** 20;
export const MAX_LINE_TEXT = "32 MiB";

const CHUNK_BYTES = 2 ** 20;
const BYTE_ORDER_MARK = Buffer.from("\uFEFF");

/** Whole lines of valid UTF-8. The bytes are overwritten once the next chunk is asked for. */
export interface Chunk {
  readonly bytes: Buffer;
  /** Where the bytes start in the file. */
  readonly offset: number;
}

/** How files that are not UTF-8 text begin, with their bytes read as Latin-1. */
const SIGNATURES: readonly (readonly [RegExp, string])[] = [
  [/^(\xff\xfe\0\0|\0\0\xfe\xff)/, "it is encoded as UTF-32. Save it as UTF-8."],
  [/^(\xff\xfe|\xfe\xff|\0?([\t-~]\0){6})/, "it is encoded as UTF-16. Save it as UTF-8."],
  [/^\p{Cc}\x8b/u, "it is compressed with gzip. Unpack it first."],
  [/^PK\p{Cc}{2}[^]\0/u, "it is a ZIP archive or an Excel workbook. Unpack it, or save it as CSV."],
  [/^\xd0\xcf\p{Cc}\xe0/u, "it is an Excel workbook or another Office file. Save it as CSV."],
  [/^PAR1\p{Cc}(?<![\t\r\n])/u, "it is a Parquet file, not text."],
];

/**
 * Reads a file as chunks that end where a line does, without its byte-order mark. Every reader of
 * text starts here, so this is the one place that knows about encodings.
 */
export async function* lineChunks(file: LocalFile, signal: AbortSignal): AsyncGenerator<Chunk> {
  const refuse = (cause: unknown): never => {
    throw unreadable(file.name, cause);
  };
  const handle = await open(file.path).catch(refuse);
  try {
    let buffer = Buffer.allocUnsafe(CHUNK_BYTES);
    let [offset, held] = [0, 0];
    for (let ended = false; !ended;) {
      signal.throwIfAborted();
      if (held === buffer.length) {
        if (held >= MAX_LINE_BYTES) {
          throw await faultAt(file, offset, `the line is longer than ${MAX_LINE_TEXT}, the limit.`);
        }
        buffer = Buffer.concat([buffer], held * 2);
      }
      const { bytesRead } = await handle.read(buffer, held, buffer.length - held).catch(refuse);
      held += bytesRead;
      ended = bytesRead === 0;

      const start = offset === 0 ? textStart(file, buffer.subarray(0, held)) : 0;
      const end = ended ? held : afterLastLine(buffer.subarray(0, held));
      if (end > start) {
        const chunk = { bytes: buffer.subarray(start, end), offset: offset + start };
        if (!isUtf8(chunk.bytes)) await refuseEncoding(file, chunk);
        yield chunk;
      }
      buffer.copyWithin(0, end, held);
      [offset, held] = [offset + end, held - end];
    }
  } finally {
    await handle.close();
  }
}

function textStart(file: LocalFile, head: Buffer): number {
  const opening = head.toString("latin1", 0, 16);
  const foreign = SIGNATURES.find(([signature]) => signature.test(opening));
  if (foreign) throw fileFault(file, foreign[1]);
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
    if (isUtf8(line)) continue;
    const problem = `${excerpt(line.toString())} is not valid UTF-8.`;
    throw await faultAt(file, offset + index, `${problem} Save the file in the UTF-8 encoding.`);
  }
}
