import { Buffer } from "node:buffer";

interface Utf8 {
  readonly offsets: Int32Array;
  readonly values: Uint8Array;
}

/**
 * The strings between each pair of offsets into `text`, as UTF-8. Gives `undefined` if one of them
 * has half a surrogate pair.
 */
export function encodeText(text: string, offsets: Int32Array): Utf8 | undefined {
  const values = new Uint8Array(Buffer.byteLength(text));
  if (values.length === text.length) {
    Buffer.from(values.buffer).write(text, "latin1");
    return { offsets, values };
  }
  const units = new Uint16Array(text.length);
  Buffer.from(units.buffer).write(text, "utf16le");
  return narrow(units, offsets, values);
}

/** Turns UTF-16 into UTF-8, finding where each string ends in the same pass. */
function narrow(units: Uint16Array, ends: Int32Array, values: Uint8Array): Utf8 | undefined {
  const offsets = new Int32Array(ends.length);
  for (let i = 1, at = 0, to = 0; i < ends.length; i++) {
    const end = ends[i] ?? 0;
    while (at < end) {
      let point = units[at++] ?? 0;
      if (point < 0x80) {
        values[to++] = point;
        continue;
      }
      if (point < 0x800) values[to++] = 0xc0 | (point >> 6);
      else {
        if ((point & 0xf800) !== 0xd800) values[to++] = 0xe0 | (point >> 12);
        else {
          const second = at < end ? (units[at++] ?? 0) : 0;
          if (point >= 0xdc00 || (second & 0xfc00) !== 0xdc00) return undefined;
          point = 0x10000 + ((point & 0x3ff) << 10) + (second & 0x3ff);
          values[to++] = 0xf0 | (point >> 18);
          values[to++] = 0x80 | ((point >> 12) & 0x3f);
        }
        values[to++] = 0x80 | ((point >> 6) & 0x3f);
      }
      values[to++] = 0x80 | (point & 0x3f);
    }
    offsets[i] = to;
  }
  return { offsets, values };
}
