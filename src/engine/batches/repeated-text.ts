import type { Buffer } from "node:buffer";

const SLOTS = 512;
/** With fewer rows than this for each distinct string, to look for repeats is not worth it. */
const LEAST_REPEATS = 16;
/** Longer strings take longer to compare than to make. */
const MOST_MEAN_BYTES = 24;

/**
 * The strings between each pair of offsets into `bytes`, if few are distinct. Equal ones are then
 * one string, which spares the garbage collector an object for each row.
 */
export function repeatedText(bytes: Buffer, offsets: Int32Array): string[] | undefined {
  const count = offsets.length - 1;
  let distinctLeft = Math.min(SLOTS / 4, Math.floor(count / LEAST_REPEATS));
  const size = (offsets[count] ?? 0) - (offsets[0] ?? 0);
  if (distinctLeft === 0 || size > count * MOST_MEAN_BYTES) return undefined;
  const strings = new Array<string>(count);
  // An open hash table of the first row that has each string.
  const firsts = new Int32Array(SLOTS).fill(-1);
  for (let i = 0; i < count; i++) {
    const from = offsets[i] ?? 0;
    const to = offsets[i + 1] ?? 0;
    let slot = hashOf(bytes, from, to) & (SLOTS - 1);
    let first = firsts[slot] ?? -1;
    while (first >= 0 && !isSame(bytes, from, to, offsets[first] ?? 0, offsets[first + 1] ?? 0)) {
      slot = (slot + 1) & (SLOTS - 1);
      first = firsts[slot] ?? -1;
    }
    if (first >= 0) strings[i] = strings[first] ?? "";
    else if (distinctLeft-- === 0) return undefined;
    else {
      firsts[slot] = i;
      strings[i] = bytes.toString("utf8", from, to);
    }
  }
  return strings;
}

function hashOf(bytes: Uint8Array, from: number, to: number): number {
  let hash = 0;
  for (let at = from; at < to; at++) hash = (Math.imul(hash, 31) + (bytes[at] ?? 0)) | 0;
  return hash;
}

function isSame(bytes: Uint8Array, from: number, to: number, start: number, end: number): boolean {
  if (to - from !== end - start) return false;
  for (let k = 0; k < to - from; k++) if (bytes[from + k] !== bytes[start + k]) return false;
  return true;
}
