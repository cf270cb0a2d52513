// The forms of a value, as in src/engine/files/json/json-habits.ts.
export const NULL = 1;
export const BOOLEAN = 2;
export const SHORT_WHOLE = 4;
export const SHORT_FRACTION = 8;
export const LONG_FRACTION = 16;
export const TEXT = 32;
export const ARRAY = 64;
export const OBJECT = 128;
export const LOCAL_TIME = 256;
export const ZONED_TIME = 512;

/** What a reader gives in place of the byte past a value, if that is not plain. */
export const STOP: usize = 0;

const LONGEST_WHOLE: usize = 18;
const LONGEST_SHORT_FRACTION: usize = 15;

export const SPACE = 0x20;
export const QUOTE = 0x22;
const PLUS = 0x2b;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
export const COLON = 0x3a;
const BACKSLASH = 0x5c;

export function byteAt(at: usize): i32 {
  return load<u8>(at);
}

function isDigit(byte: i32): bool {
  return u32(byte - ZERO) < 10;
}

/** Eight bytes at a time: the sum sets the high bit of those that are not digits. */
function pastDigits(from: usize): usize {
  let at = from;
  let others: u64;
  do {
    const values = load<u64>(at) ^ (u64(0x30303030) * 0x100000001);
    others = (values | (values + u64(0x76767676) * 0x100000001)) & (u64(0x80808080) * 0x100000001);
    at += usize(ctz(others) >> 3);
  } while (others == 0);
  return at;
}

export function pastNumber(start: usize, forms: i32): usize {
  const first = start + usize(byteAt(start) == MINUS);
  const whole = inline.always(pastDigits(first));
  if (whole == first || (byteAt(first) == ZERO && whole > first + 1)) return STOP;
  let at = whole;
  if (byteAt(at) == POINT) {
    at = inline.always(pastDigits(whole + 1));
    if (at == whole + 1) return STOP;
  }
  if ((byteAt(at) | 0x20) == 0x65) {
    const sign = byteAt(at + 1);
    const power = at + 1 + usize(sign == PLUS || sign == MINUS);
    at = pastDigits(power);
    return at > power && forms & LONG_FRACTION ? at : STOP;
  }
  if (at == whole) return at - start <= LONGEST_WHOLE && forms & SHORT_WHOLE ? at : STOP;
  return forms & (at - start <= LONGEST_SHORT_FRACTION ? SHORT_FRACTION : LONG_FRACTION)
    ? at
    : STOP;
}

/** The four hexadecimal digits of a `\u`, or -1. */
function unitAt(at: usize): i32 {
  if (byteAt(at) != BACKSLASH || byteAt(at + 1) != 0x75) return -1;
  let unit = 0;
  for (let i: usize = 2; i < 6; i++) {
    const byte = byteAt(at + i);
    const letter = u32((byte | 0x20) - 0x61);
    if (!isDigit(byte) && letter >= 6) return -1;
    unit = (unit << 4) | (isDigit(byte) ? byte - ZERO : i32(letter) + 10);
  }
  return unit;
}

function pastEscape(at: usize): usize {
  const byte = byteAt(at + 1);
  if (byte == QUOTE || byte == BACKSLASH || byte == 0x2f) return at + 2;
  // b, f, n, r and t.
  if (byte == 0x62 || byte == 0x66 || byte == 0x6e || byte == 0x72 || byte == 0x74) return at + 2;
  const unit = unitAt(at);
  if (unit < 0) return STOP;
  if (unit >> 11 != 0xd800 >> 11) return at + 6;
  return unit < 0xdc00 && unitAt(at + 6) >> 10 == 0xdc00 >> 10 ? at + 12 : STOP;
}

function pastText(start: usize): usize {
  let at = start + 1;
  while (at > STOP) {
    const bytes = v128.load(at);
    const marks = v128.or(
      i8x16.eq(bytes, i8x16.splat(i8(QUOTE))),
      i8x16.eq(bytes, i8x16.splat(i8(BACKSLASH))),
    );
    const stops = i8x16.bitmask(v128.or(marks, i8x16.lt_u(bytes, i8x16.splat(i8(SPACE)))));
    if (stops == 0) {
      at += 16;
      continue;
    }
    at += usize(ctz(stops));
    if (byteAt(at) == QUOTE) return at + 1;
    at = byteAt(at) == BACKSLASH ? pastEscape(at) : STOP;
  }
  return STOP;
}

function pastClock(from: usize): usize {
  let at = from;
  while (u32(byteAt(at) - ZERO) <= u32(COLON - ZERO) || byteAt(at) == POINT) at++;
  return at;
}

/** Reads `"2024-01-31"`, perhaps with what looks like a time, and then like a zone. */
function pastTime(start: usize, forms: i32): usize {
  if (pastDigits(start + 1) != start + 5 || byteAt(start + 5) != MINUS) return STOP;
  if (pastDigits(start + 6) != start + 8 || byteAt(start + 8) != MINUS) return STOP;
  let at = pastDigits(start + 9);
  if (at != start + 11) return STOP;
  let form = LOCAL_TIME;
  if (byteAt(at) == SPACE || byteAt(at) == 0x54) {
    at = pastClock(at + 1);
    const zone = byteAt(at);
    if (zone == 0x5a || zone == PLUS || zone == MINUS) {
      at = pastClock(at + 1);
      form = ZONED_TIME;
    }
  }
  return byteAt(at) == QUOTE && forms & form ? at + 1 : STOP;
}

export function pastString(start: usize, forms: i32): usize {
  return forms & TEXT ? pastText(start) : pastTime(start, forms);
}

/** Reads `null`, `true` or `false`, four letters at once. */
export function pastWord(start: usize, forms: i32): usize {
  const word = load<u32>(start);
  if (word == 0x6c6c756e) return forms & NULL ? start + 4 : STOP;
  if (word == 0x65757274) return forms & BOOLEAN ? start + 4 : STOP;
  return word == 0x736c6166 && byteAt(start + 4) == 0x65 && forms & BOOLEAN ? start + 5 : STOP;
}
