import { DIGIT_SHIFT, notDigits, SHIFTED_NINE } from "./masks";

// These follow `SHAPE` and `shapeOf` in src/engine/files/csv/cell-shape.ts, which take one cell at a time.
const OTHER = 1;
const DATE = 2;
const LOCAL_TIME = 4;
const UTC_TIME = 8;
const OFFSET_TIME = 16;
const BOOLEAN = 32;
const LONG = 64;
const WHOLE = 128;

const SHORT_NUMBER = 15;
const LONGEST_NUMBER = 24;
const LONGEST_CELL = 32;

const SPACE = 0x20;
const QUOTE = 0x22;
const PLUS = 0x2b;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const COLON = 0x3a;
const T = 0x54;
const Z = 0x5a;

/** The lengths of a time that ends with each of these, and where its bytes are not digits. */
const DAY = 10;
const SECOND = 19;
const MICROSECOND = 26;
const DAY_MARKS: u32 = (1 << 4) | (1 << 7);
const SECOND_MARKS: u32 = DAY_MARKS | (1 << 10) | (1 << 13) | (1 << 16);

function byteAt(at: usize, index: i32): i32 {
  return load<u8>(at + index);
}

function twoDigits(at: usize, index: i32): i32 {
  return (byteAt(at, index) - ZERO) * 10 + byteAt(at, index + 1) - ZERO;
}

function lowBits(count: i32): u32 {
  return u32((u64(1) << count) - 1);
}

/** A bit for each of 16 bytes that is not a digit. */
function marksAt(at: usize, shift: v128, nine: v128): u32 {
  return i8x16.bitmask(notDigits(v128.load(at), shift, nine));
}

function numberShape(at: usize, length: i32, marks: u32): i32 {
  const sign = i32(byteAt(at, 0) == MINUS);
  const rest = marks ^ sign;
  let scale = 0;
  if (rest != 0) {
    const point = i32(ctz(rest));
    scale = length - point - 1;
    if (popcnt(rest) != 1 || byteAt(at, point) != POINT || point == sign || scale == 0)
      return OTHER;
  }
  if (length == sign || length > LONGEST_NUMBER) return OTHER;
  return (WHOLE << scale) | (length > SHORT_NUMBER ? LONG : 0);
}

/** What follows a time: nothing, `Z`, `+01` or `+05:30`. */
function zoneShape(at: usize, length: i32, marks: u32): i32 {
  if (length == 0) return LOCAL_TIME;
  const first = byteAt(at, 0);
  if (length == 1 && first == Z) return UTC_TIME;
  const hasMinutes = length == 6 && marks == 0b1001 && byteAt(at, 3) == COLON;
  if ((first != PLUS && first != MINUS) || !(hasMinutes || (length == 3 && marks == 1)))
    return OTHER;
  const hours = twoDigits(at, 1);
  const minutes = hasMinutes ? twoDigits(at, 4) : 0;
  if (hours > 15 || minutes > 59) return OTHER;
  return hours + minutes == 0 ? UTC_TIME : OFFSET_TIME;
}

function timeShape(at: usize, length: i32, marks: u32): i32 {
  if (byteAt(at, 0) == ZERO || byteAt(at, 4) != MINUS || byteAt(at, 7) != MINUS) return OTHER;
  if (length == DAY) return DATE;
  if (length < SECOND || (marks & lowBits(SECOND)) != SECOND_MARKS) return OTHER;
  if (byteAt(at, DAY) != SPACE && byteAt(at, DAY) != T) return OTHER;
  if (byteAt(at, 13) != COLON || byteAt(at, 16) != COLON || twoDigits(at, 11) == 24) return OTHER;
  let end = SECOND;
  if (length > SECOND && byteAt(at, SECOND) == POINT) {
    end = min(length, i32(ctz(marks & ~lowBits(SECOND + 1))));
    if (end == SECOND + 1 || end > MICROSECOND) return OTHER;
  }
  return inline.always(zoneShape(at + end, length - end, marks >> end));
}

function isBoolean(at: usize, length: i32): bool {
  // Four letters at once, in lower case: "true" and "fals".
  const word = load<u32>(at) | 0x20202020;
  const isTrue = i32(length == 4) & i32(word == 0x65757274);
  const isFalse = i32(length == 5) & i32(word == 0x736c6166) & i32((byteAt(at, 4) | 0x20) == 0x65);
  return (isTrue | isFalse) != 0;
}

/**
 * The union of the shapes in a column of the run that `plainRunEnd` listed at `list`, with `stride`
 * entries for each row. It is `OTHER` alone once a cell is.
 */
export function columnShape(list: usize, stride: i32, column: i32, end: usize): i32 {
  const shift = i8x16.splat(DIGIT_SHIFT);
  const nine = i8x16.splat(SHIFTED_NINE);
  const step = usize(stride) << 2;
  let union = 0;
  for (let row = list; load<u32>(row) < u32(end); row += step) {
    const entry = row + (usize(column) << 2);
    let at = usize(load<u32>(entry));
    let length = i32(load<u32>(entry, 4) - u32(at)) - 1;
    // The commonest cell: a few digits.
    const first = inline.always(marksAt(at, shift, nine));
    if (u32(length - 1) < u32(SHORT_NUMBER) && i32(ctz(first)) >= length) {
      union |= WHOLE;
      continue;
    }
    if (byteAt(at, 0) == QUOTE) {
      at += 1;
      length -= 2;
    }
    if (length == 0) continue;
    if (length > LONGEST_CELL) return OTHER;
    const low = inline.always(marksAt(at, shift, nine));
    const high = inline.always(marksAt(at + 16, shift, nine));
    const marks = (low | (high << 16)) & lowBits(length);
    let shape = BOOLEAN;
    if (length >= DAY && (marks & lowBits(DAY)) == DAY_MARKS) shape = timeShape(at, length, marks);
    else if (!isBoolean(at, length)) shape = numberShape(at, length, marks);
    if (shape == OTHER) return OTHER;
    union |= shape;
  }
  return union;
}
