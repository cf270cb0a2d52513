import { foldFlags, listFlags, listStarts } from "./lists";
import {
  after,
  atMost,
  below,
  DIGIT_SHIFT,
  equalTo,
  notDigitsAt,
  oddCounts,
  SHIFTED_NINE,
  withSpaces,
} from "./masks";

const LF: i8 = 0x0a;
const CR: i8 = 0x0d;
const SPACE: i8 = 0x20;
const QUOTE: i8 = 0x22;

/** A run ends after about this many bytes, so that its cells are still in the cache for `columnShape`. */
const RUN_BYTES: usize = 1 << 15;

/** What a search lists beside finding the run, as `LISTING` in csv-plain-rows.ts. */
const STARTS = 1;
const FLAGS = 2;

/** The first byte of each 16 digits in a row. */
function sixteens(digits: u64): u64 {
  digits &= digits >> 1;
  digits &= digits >> 2;
  digits &= digits >> 4;
  return digits & (digits >> 8);
}

function search(
  from: usize,
  length: usize,
  delimiter: i32,
  width: i32,
  crlf: i32,
  quotedEmpty: i32,
  hasQuotes: bool,
  hasReturns: bool,
  listing: i32,
  list: usize,
): usize {
  const everyDelimiter = i8x16.splat(i8(delimiter));
  const everyFeed = i8x16.splat(LF);
  const everyReturn = i8x16.splat(CR);
  const everySpace = i8x16.splat(SPACE);
  const everyQuote = i8x16.splat(QUOTE);
  const shift = i8x16.splat(DIGIT_SHIFT);
  const nine = i8x16.splat(SHIFTED_NINE);
  let rowStart = from;
  let rows = 0;
  let cells = 1;
  let entry = listing == STARTS ? list + 4 : list;
  store<u32>(list, u32(from));
  // 1 if the cell that runs into the block is flagged.
  let carry: u64 = 0;

  // The masks of the block before.
  let lastEnds: u64 = ~0;
  let lastSpaces: u64 = 0;
  let lastReturns: u64 = 0;
  let lastInside: u64 = 0;
  let lastMarks: u64 = 0;
  let lastOpened: u64 = 0;
  let lastQuoted: u64 = 0;
  let lastOthers: u64 = ~0;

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

    if (listing == STARTS) {
      inline.always(listStarts(entry, at, cellEnds));
      entry += usize(popcnt(cellEnds)) << 2;
    } else if (listing == FLAGS) {
      const others = inline.always(notDigitsAt(at, shift, nine));
      carry |= u64(clz(lastOthers) + ctz(others) >= 16);
      // Adding a bit anywhere in a cell's bytes carries to its end.
      const within = ~cellEnds;
      const flaws = (others | inline.always(sixteens(~others))) & within;
      const sum = within + flaws + carry;
      carry = (flaws | (within & ~sum)) >> 63;
      inline.always(listFlags(entry, cellEnds, sum & cellEnds));
      entry += usize(popcnt(cellEnds));
      lastOthers = others;
    }

    for (let ends = feeds & below(odd); ends != 0; ends &= ends - 1) {
      const inRow = separators & below(ends);
      const end = at + usize(ctz(ends)) + 1;
      // The second is a row of bare separators, or an empty line.
      if (cells + i32(popcnt(inRow)) != width || i32(end - rowStart) - crlf == width) {
        odd = ends;
        break;
      }
      rowStart = end;
      rows++;
      cells = 1;
      separators ^= inRow;
    }
    if (odd != 0) break;
    cells += i32(popcnt(separators));
  }
  if (listing == FLAGS) foldFlags(list, width + crlf, rows);
  return rowStart;
}

/**
 * Where a run of plain rows ends, which may be before the first row that is not plain. At `list` it
 * leaves the `STARTS` of the cells, or `FLAGS` for the columns in which some cell is more than a few
 * digits. `hasQuotes` and `hasReturns` tell whether the bytes hold any, since it is faster without.
 */
export function plainRunEnd(
  from: usize,
  length: usize,
  delimiter: i32,
  width: i32,
  crlf: i32,
  quotedEmpty: i32,
  hasQuotes: i32,
  hasReturns: i32,
  listing: i32,
  list: usize,
): usize {
  const returns = hasReturns != 0;
  return hasQuotes
    ? inline.always(
        search(from, length, delimiter, width, crlf, quotedEmpty, true, returns, listing, list),
      )
    : inline.always(search(from, length, delimiter, width, crlf, 1, false, returns, listing, list));
}
