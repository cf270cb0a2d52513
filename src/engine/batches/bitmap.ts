/** Arrow and DuckDB both count a bitmap's bits from the low end of each byte. */
export const hasBit = (bitmap: Uint8Array, index: number): boolean =>
  ((bitmap[index >> 3] ?? 0) & (1 << (index & 7))) !== 0;

/** A bitmap of `length` bits, padded to the 64-bit words that both formats read. */
export function bitmapOf(length: number, isSet: (index: number) => boolean): Uint8Array {
  const bitmap = new Uint8Array(bitmapBytes(length));
  for (let i = 0; i < length; i++) {
    if (isSet(i)) bitmap[i >> 3] = (bitmap[i >> 3] ?? 0) | (1 << (i & 7));
  }
  return bitmap;
}

export const bitmapBytes = (length: number): number => Math.ceil(length / 64) * 8;

/** A bit for each byte, set unless that is 0. */
export function bitmapOfFlags(flags: Uint8Array): Uint8Array {
  const bitmap = new Uint8Array(bitmapBytes(flags.length));
  for (let i = 0; i < flags.length; i++) {
    bitmap[i >> 3] = (bitmap[i >> 3] ?? 0) | (Number(flags[i] !== 0) << (i & 7));
  }
  return bitmap;
}

/** A bitmap whose `length` bits are all set. */
export function fullBitmap(length: number): Uint8Array {
  const bitmap = new Uint8Array(bitmapBytes(length)).fill(0xff, 0, length >> 3);
  if (length % 8 > 0) bitmap[length >> 3] = (1 << (length % 8)) - 1;
  return bitmap;
}

/** A byte for each of `length` bits from `start` on. */
export function flagsOf(bitmap: Uint8Array, start: number, length: number): Uint8Array {
  const flags = new Uint8Array(length);
  for (let i = 0, bit = start; i < length; i++, bit++) {
    flags[i] = ((bitmap[bit >> 3] ?? 0) >> (bit & 7)) & 1;
  }
  return flags;
}
