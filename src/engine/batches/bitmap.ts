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
