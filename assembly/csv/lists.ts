// What a search notes of the cells that end in a block. Each list takes several cells at a time,
// needed or not, since a loop of uneven length is mispredicted.
import { below } from "./masks";

/** Notes the place after a mask's first byte, and gives the mask's other bytes. */
function listFirst(entry: usize, next: usize, mask: u64): u64 {
  store<u32>(entry, u32(next) + u32(ctz(mask)));
  return mask & (mask - 1);
}

/** Lists the places after a block's `cellEnds`. */
export function listStarts(entry: usize, at: usize, cellEnds: u64): void {
  for (let rest = cellEnds; rest != 0; entry += 24) {
    rest = inline.always(listFirst(entry, at + 1, rest));
    rest = inline.always(listFirst(entry + 4, at + 1, rest));
    rest = inline.always(listFirst(entry + 8, at + 1, rest));
    rest = inline.always(listFirst(entry + 12, at + 1, rest));
    rest = inline.always(listFirst(entry + 16, at + 1, rest));
    rest = inline.always(listFirst(entry + 20, at + 1, rest));
  }
}

function flagFirst(entry: usize, cellEnds: u64, mask: u64): u64 {
  store<u8>(entry + usize(popcnt(cellEnds & below(mask))), 1);
  return mask & (mask - 1);
}

/** Lists a byte for each of a block's `cellEnds`, which is 1 if it is `flagged` and otherwise 0. */
export function listFlags(entry: usize, cellEnds: u64, flagged: u64): void {
  const zeros = i8x16.splat(0);
  v128.store(entry, zeros);
  v128.store(entry, zeros, 16);
  v128.store(entry, zeros, 32);
  v128.store(entry, zeros, 48);
  for (let rest = flagged; rest != 0;) {
    rest = inline.always(flagFirst(entry, cellEnds, rest));
    rest = inline.always(flagFirst(entry, cellEnds, rest));
    rest = inline.always(flagFirst(entry, cellEnds, rest));
    rest = inline.always(flagFirst(entry, cellEnds, rest));
  }
}

/** Leaves in the first row of flags the union of each column's. */
export function foldFlags(list: usize, stride: i32, rows: i32): void {
  for (let column = 0; column < stride; column += 16) {
    let union = i8x16.splat(0);
    for (let row = 0; row < rows; row++) {
      union = v128.or(union, v128.load(list + column + row * stride));
    }
    v128.store(list + column, union);
  }
}
