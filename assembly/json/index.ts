import {
  ARRAY,
  byteAt,
  COLON,
  OBJECT,
  pastNumber,
  pastString,
  pastWord,
  QUOTE,
  SPACE,
  STOP,
} from "./scalars";

// Where the parts of a place's record are, as in src/engine/files/json/json-habits.ts.
const FORMS = 0;
const ELEMENT = 4;
const FIRST_MEMBER = 8;
const NEXT_MEMBER = 12;
/** The last object in which the key stood. */
const LAST_OBJECT = 16;
const KEY_LENGTH = 20;
const KEY = 24;

/** What parts two rows, as in src/engine/files/json/json-plain-rows.ts. */
const LINE_END = 0;
const A_COMMA = 2;

/** A key that is further than this from its usual turn is not sought, since there may be thousands. */
const MOST_GUESSES = 64;

const TAB = 0x09;
const LF = 0x0a;
const CR = 0x0d;
const COMMA = 0x2c;
const OPEN_ARRAY = 0x5b;
const CLOSE_ARRAY = 0x5d;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;

let feeds = 0;
let objects: u32 = 0;

/** It stops at a CR that has no LF, so that counting those is counting lines. */
function pastSomeBlanks(from: usize): usize {
  let at = from;
  let byte = byteAt(at);
  while (byte == SPACE || byte == LF || byte == TAB || (byte == CR && byteAt(at + 1) == LF)) {
    feeds += i32(byte == LF);
    byte = byteAt(++at);
  }
  return at;
}

function pastBlanks(from: usize): usize {
  return byteAt(from) > SPACE ? from : pastSomeBlanks(from);
}

function holdsKey(at: usize, member: usize): bool {
  const length = load<u32>(member, KEY_LENGTH);
  let same: u32 = 0;
  let unlike: i32;
  do {
    unlike = i8x16.bitmask(i8x16.ne(v128.load(at + same), v128.load(member + same, KEY)));
    same += ctz(unlike | 0x10000);
  } while (unlike == 0 && same < length);
  return same >= length;
}

function pastObject(start: usize, place: usize): usize {
  let at = inline.always(pastBlanks(start + 1));
  if (byteAt(at) == CLOSE_OBJECT) return at + 1;
  const first = usize(load<u32>(place, FIRST_MEMBER));
  const object = ++objects;
  let member = first;
  while (member != 0) {
    for (let guesses = 1; !inline.always(holdsKey(at, member)); guesses++) {
      if (guesses == MOST_GUESSES) return STOP;
      member = load<u32>(member, NEXT_MEMBER) || first;
    }
    if (load<u32>(member, LAST_OBJECT) == object) return STOP;
    store<u32>(member, object, LAST_OBJECT);
    at = inline.always(pastBlanks(at + load<u32>(member, KEY_LENGTH)));
    if (byteAt(at) != COLON) return STOP;
    at = inline.always(pastValue(at + 1, member));
    if (at == STOP) return STOP;
    if (byteAt(at) != COMMA) return byteAt(at) == CLOSE_OBJECT ? at + 1 : STOP;
    at = inline.always(pastBlanks(at + 1));
    member = load<u32>(member, NEXT_MEMBER) || first;
  }
  return STOP;
}

function pastArray(start: usize, place: usize): usize {
  let at = pastBlanks(start + 1);
  if (byteAt(at) == CLOSE_ARRAY) return at + 1;
  const element = usize(load<u32>(place, ELEMENT));
  while (element != 0) {
    at = inline.always(pastValue(at, element));
    if (at == STOP) return STOP;
    if (byteAt(at) != COMMA) return byteAt(at) == CLOSE_ARRAY ? at + 1 : STOP;
    at++;
  }
  return STOP;
}

/** Reads a value in one of its place's forms, and the blanks around it. */
function pastValue(from: usize, place: usize): usize {
  const start = inline.always(pastBlanks(from));
  const forms = load<i32>(place, FORMS);
  const byte = byteAt(start);
  let end: usize;
  if (byte == QUOTE) end = pastString(start, forms);
  else if (byte < COLON) end = inline.always(pastNumber(start, forms));
  else if (byte == OPEN_OBJECT) end = forms & OBJECT ? pastObject(start, place) : STOP;
  else if (byte == OPEN_ARRAY) end = forms & ARRAY ? pastArray(start, place) : STOP;
  else end = pastWord(start, forms);
  return end == STOP ? STOP : inline.always(pastBlanks(end));
}

/**
 * Where the plain rows end that follow the row that ends at `from`. A zero follows the bytes, and
 * the record of the rows' own place is at 0.
 */
export function plainRunEnd(from: usize, parting: i32): usize {
  let end = from;
  let feedsToEnd = (feeds = 0);
  let at = pastBlanks(from);
  while (parting != A_COMMA || byteAt(at) == COMMA) {
    if (parting == A_COMMA) at = pastBlanks(at + 1);
    const feedsBefore = feeds;
    const rowEnd = byteAt(at) == OPEN_OBJECT ? pastObject(at, 0) : STOP;
    if (rowEnd == STOP) break;
    const feedsAfter = feeds;
    at = pastBlanks(rowEnd);
    // What follows a row has a say in whether it is sound, and in the file's layout.
    if (parting != A_COMMA && byteAt(at) != OPEN_OBJECT) break;
    if (parting == LINE_END && (feedsAfter > feedsBefore || feeds == feedsAfter)) break;
    end = rowEnd;
    feedsToEnd = feedsAfter;
  }
  feeds = feedsToEnd;
  return end;
}

/** The line ends in the last run. */
export function linesPassed(): i32 {
  return feeds;
}
