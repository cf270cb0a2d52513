// A block is 64 bytes, and a mask has a bit for each of them.

function maskOf(a: v128, b: v128, c: v128, d: v128): u64 {
  const low = u32(i8x16.bitmask(a) | (i8x16.bitmask(b) << 16));
  const high = u32(i8x16.bitmask(c) | (i8x16.bitmask(d) << 16));
  return u64(low) | (u64(high) << 32);
}

export function equalTo(at: usize, sought: v128): u64 {
  const a = i8x16.eq(v128.load(at), sought);
  const b = i8x16.eq(v128.load(at, 16), sought);
  const c = i8x16.eq(v128.load(at, 32), sought);
  const d = i8x16.eq(v128.load(at, 48), sought);
  return inline.always(maskOf(a, b, c, d));
}

export function atMost(at: usize, most: v128): u64 {
  const a = i8x16.le_u(v128.load(at), most);
  const b = i8x16.le_u(v128.load(at, 16), most);
  const c = i8x16.le_u(v128.load(at, 32), most);
  const d = i8x16.le_u(v128.load(at, 48), most);
  return inline.always(maskOf(a, b, c, d));
}

/** The bytes that follow those of a mask, given the same mask of the block before. */
export function after(mask: u64, before: u64): u64 {
  return (mask << 1) | (before >> 63);
}

/** A mask with the spaces that follow its bytes. Adding a bit to the start of a run of spaces clears the run. */
export function withSpaces(mask: u64, before: u64, spaces: u64): u64 {
  return mask | (spaces & ~(spaces + (after(mask, before) & spaces)));
}

/** The bytes that have an odd number of marks before them or at them. */
export function oddCounts(marks: u64): u64 {
  marks ^= marks << 1;
  marks ^= marks << 2;
  marks ^= marks << 4;
  marks ^= marks << 8;
  marks ^= marks << 16;
  return marks ^ (marks << 32);
}

/** The bytes before the first of a mask. */
export function below(mask: u64): u64 {
  return (mask - 1) & ~mask;
}

/** The bytes of a vector that are not digits. The sum makes digits the ten least signed bytes. */
export function notDigits(bytes: v128, shift: v128, nine: v128): v128 {
  return i8x16.gt_s(i8x16.add(bytes, shift), nine);
}

export const DIGIT_SHIFT: i8 = 0x50;
export const SHIFTED_NINE: i8 = -0x77;

export function notDigitsAt(at: usize, shift: v128, nine: v128): u64 {
  const a = notDigits(v128.load(at), shift, nine);
  const b = notDigits(v128.load(at, 16), shift, nine);
  const c = notDigits(v128.load(at, 32), shift, nine);
  const d = notDigits(v128.load(at, 48), shift, nine);
  return inline.always(maskOf(a, b, c, d));
}
