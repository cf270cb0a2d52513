import { Buffer, isAscii, isUtf8 } from "node:buffer";
import { repeatedText } from "./repeated-text.js";

/** A string cut from a longer one keeps all of it alive, so the longer one is kept small. */
const MOST_SHARED_BYTES = 1 << 20;

/**
 * The strings between each pair of offsets. Crossing into native code costs more than a short
 * string does, so the whole run becomes one string, which is then cut up.
 */
export function decodeText(data: Uint8Array, offsets: Int32Array): string[] {
  const all = Buffer.from(data.buffer, data.byteOffset, data.length);
  const repeated = repeatedText(all, offsets);
  if (repeated !== undefined) return repeated;
  const count = offsets.length - 1;
  const bytes = all.subarray(offsets[0], offsets[count]);
  const shared = bytes.length <= MOST_SHARED_BYTES;
  if (shared && isAscii(bytes)) return cut(bytes.toString("latin1"), offsets);
  const widened = shared && isUtf8(bytes) ? widen(data, offsets) : undefined;
  return (
    widened ??
    Array.from({ length: count }, (_, i) => all.toString("utf8", offsets[i], offsets[i + 1]))
  );
}

function cut(text: string, offsets: Int32Array): string[] {
  const base = offsets[0] ?? 0;
  const strings = new Array<string>(offsets.length - 1);
  for (let i = 0, from = 0; i < strings.length; i++) {
    const to = (offsets[i + 1] ?? 0) - base;
    strings[i] = text.substring(from, to);
    from = to;
  }
  return strings;
}

/**
 * Turns valid UTF-8 into UTF-16, finding where each string ends in the same pass. Gives up if a
 * string ends inside a character.
 */
function widen(bytes: Uint8Array, offsets: Int32Array): string[] | undefined {
  let at = offsets[0] ?? 0;
  const units = new Uint16Array((offsets.at(-1) ?? 0) - at);
  const ends = new Int32Array(offsets.length);
  let length = 0;
  for (let i = 1; i < offsets.length; i++) {
    const end = offsets[i] ?? 0;
    while (at < end) {
      const lead = bytes[at++] ?? 0;
      if (lead < 0x80) {
        units[length++] = lead;
        continue;
      }
      let point = ((lead & 0x1f) << 6) | ((bytes[at++] ?? 0) & 0x3f);
      if (lead >= 0xe0) point = (point << 6) | ((bytes[at++] ?? 0) & 0x3f);
      if (lead >= 0xf0) {
        point = (((point & 0x7fff) << 6) | ((bytes[at++] ?? 0) & 0x3f)) - 0x10000;
        units[length++] = 0xd800 | (point >> 10);
        point = 0xdc00 | (point & 0x3ff);
      }
      units[length++] = point;
    }
    if (at !== end) return undefined;
    ends[i] = length;
  }
  return cut(Buffer.from(units.buffer, 0, 2 * length).toString("utf16le"), ends);
}
