// Rows are searched 64 bytes at a time, as one mask for each kind of byte with a bit for each byte.

const LF: i8 = 0x0a;
const CR: i8 = 0x0d;
const SPACE: i8 = 0x20;
const QUOTE: i8 = 0x22;

/** A run ends after about this many bytes, so that its cells are still in the cache for `columnShape`. */
const RUN_BYTES: usize = 1 << 15;

function maskOf(a: v128, b: v128, c: v128, d: v128): u64 {
  const low = u32(i8x16.bitmask(a) | (i8x16.bitmask(b) << 16));
  const high = u32(i8x16.bitmask(c) | (i8x16.bitmask(d) << 16));
  return u64(low) | (u64(high) << 32);
}

function equalTo(at: usize, sought: v128): u64 {
  const a = i8x16.eq(v128.load(at), sought);
  const b = i8x16.eq(v128.load(at, 16), sought);
  const c = i8x16.eq(v128.load(at, 32), sought);
  const d = i8x16.eq(v128.load(at, 48), sought);
  return inline.always(maskOf(a, b, c, d));
}

function atMost(at: usize, most: v128): u64 {
  const a = i8x16.le_u(v128.load(at), most);
  const b = i8x16.le_u(v128.load(at, 16), most);
  const c = i8x16.le_u(v128.load(at, 32), most);
  const d = i8x16.le_u(v128.load(at, 48), most);
  return inline.always(maskOf(a, b, c, d));
}

/** The bytes that follow those of a mask, given the same mask of the block before. */
function after(mask: u64, before: u64): u64 {
  return (mask << 1) | (before >> 63);
}

/** A mask with the spaces that follow its bytes. Adding a bit to the start of a run of spaces clears the run. */
function withSpaces(mask: u64, before: u64, spaces: u64): u64 {
  return mask | (spaces & ~(spaces + (after(mask, before) & spaces)));
}

/** The bytes that have an odd number of marks before them or at them. */
function oddCounts(marks: u64): u64 {
  marks ^= marks << 1;
  marks ^= marks << 2;
  marks ^= marks << 4;
  marks ^= marks << 8;
  marks ^= marks << 16;
  return marks ^ (marks << 32);
}

/** The bytes before the first of a mask. */
function below(mask: u64): u64 {
  return (mask - 1) & ~mask;
}

/** Notes the place after a mask's first byte, and gives the mask's other bytes. */
function listFirst(entry: usize, next: usize, mask: u64): u64 {
  store<u32>(entry, u32(next) + u32(ctz(mask)));
  return mask & (mask - 1);
}

/** Lists the places after a block's `cellEnds`. Six at a time, needed or not, since a loop of uneven length is mispredicted. */
function listStarts(entry: usize, at: usize, cellEnds: u64): void {
  for (let rest = cellEnds; rest != 0; entry += 24) {
    rest = inline.always(listFirst(entry, at + 1, rest));
    rest = inline.always(listFirst(entry + 4, at + 1, rest));
    rest = inline.always(listFirst(entry + 8, at + 1, rest));
    rest = inline.always(listFirst(entry + 12, at + 1, rest));
    rest = inline.always(listFirst(entry + 16, at + 1, rest));
    rest = inline.always(listFirst(entry + 20, at + 1, rest));
  }
}

function search(
  from: usize,
  length: usize,
  delimiter: i32,
  width: i32,
  crlf: i32,
  quotedEmpty: i32,
  index: usize,
  hasQuotes: bool,
  hasReturns: bool,
): usize {
  const everyDelimiter = i8x16.splat(i8(delimiter));
  const everyFeed = i8x16.splat(LF);
  const everyReturn = i8x16.splat(CR);
  const everySpace = i8x16.splat(SPACE);
  const everyQuote = i8x16.splat(QUOTE);
  let rowStart = from;
  let cells = 1;
  let entry = index + 4;
  if (index != 0) store<u32>(index, u32(from));

  // The masks of the block before.
  let lastEnds: u64 = ~0;
  let lastSpaces: u64 = 0;
  let lastReturns: u64 = 0;
  let lastInside: u64 = 0;
  let lastMarks: u64 = 0;
  let lastOpened: u64 = 0;
  let lastQuoted: u64 = 0;

  for (let at = from; at < length && rowStart - from < RUN_BYTES; at += 64) {
    const feeds = inline.always(equalTo(at, everyFeed));
    const returns = hasReturns ? inline.always(equalTo(at, everyReturn)) : 0;
    const breaks = feeds | returns;
    const delimiters = inline.always(equalTo(at, everyDelimiter));
    const spaces = inline.always(atMost(at, everySpace)) & ~(breaks | delimiters);
    const marks = hasQuotes ? inline.always(equalTo(at, everyQuote)) : 0;
    const inside = hasQuotes ? inline.always(oddCounts(marks)) ^ u64(i64(lastInside) >> 63) : 0;
    let separators = delimiters & ~inside;
    const cellEnds = separators | breaks;
    const cellStarts = after(cellEnds, lastEnds);

    // Padding, and a line end of the other kind.
    let odd = (cellStarts & spaces) | (after(spaces, lastSpaces) & cellEnds);
    odd |= after(returns, lastReturns) ^ (feeds & u64(-i64(crlf)));
    if (hasQuotes) {
      const opening = marks & inside;
      const closing = marks & ~inside;
      const afterClosing = after(closing, lastMarks & ~lastInside);
      const quoted = delimiters & inside;
      // A quote in the middle of a cell, and a line break inside quotes.
      odd |= opening & ~(cellStarts | afterClosing);
      odd |= afterClosing & ~(cellEnds | opening);
      odd |= breaks & inside;
      // A quoted delimiter that only spaces part from a quote.
      const openedOn = inline.always(withSpaces(opening, lastOpened, spaces));
      const quotedOn = inline.always(withSpaces(quoted, lastQuoted, spaces));
      odd |= (after(openedOn, lastOpened) & quoted) | (after(quotedOn, lastQuoted) & closing);
      if (!quotedEmpty) odd |= after(opening, lastMarks & lastInside) & closing;
      lastInside = inside;
      lastMarks = marks;
      lastOpened = openedOn;
      lastQuoted = quotedOn;
    }
    lastEnds = cellEnds;
    lastSpaces = spaces;
    lastReturns = returns;

    if (index != 0) {
      inline.always(listStarts(entry, at, cellEnds));
      entry += usize(popcnt(cellEnds)) << 2;
    }

    for (let ends = feeds & below(odd); ends != 0; ends &= ends - 1) {
      const inRow = separators & below(ends);
      const end = at + usize(ctz(ends)) + 1;
      if (cells + i32(popcnt(inRow)) != width) return rowStart;
      // A row of bare separators, or an empty line.
      if (i32(end - rowStart) - crlf == width) return rowStart;
      rowStart = end;
      cells = 1;
      separators ^= inRow;
    }
    if (odd != 0) break;
    cells += i32(popcnt(separators));
  }
  return rowStart;
}

/**
 * Where a run of plain rows ends, which may be before the first row that is not plain. Unless `index`
 * is 0, it lists there where each cell starts. `hasQuotes` and `hasReturns` tell whether the bytes
 * hold any, since a search that need not expect them is faster.
 */
export function plainRunEnd(
  from: usize,
  length: usize,
  delimiter: i32,
  width: i32,
  crlf: i32,
  quotedEmpty: i32,
  index: usize,
  hasQuotes: i32,
  hasReturns: i32,
): usize {
  const returns = hasReturns != 0;
  return hasQuotes
    ? inline.always(search(from, length, delimiter, width, crlf, quotedEmpty, index, true, returns))
    : inline.always(search(from, length, delimiter, width, crlf, 1, index, false, returns));
}
