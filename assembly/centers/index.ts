import { plusProduct } from "../pairs";

/** Four pairs of rows at once, since each addition to a single sum would wait for the last. */
const STEP: usize = 64;

function plusSquaredGap(total: v128, pair: v128, element: v128): v128 {
  const gap = f64x2.sub(pair, element);
  return plusProduct(total, gap, gap);
}

/** Enters two rows' distances to the centre of an index. The first of several that tie stays. */
function enter(found: usize, stride: usize, distance: v128, index: v128): void {
  const least = v128.load(found + stride);
  const second = v128.load(found + 2 * stride);
  v128.store(found, v128.bitselect(index, v128.load(found), f64x2.lt(distance, least)));
  v128.store(found + stride, f64x2.pmin(least, distance));
  v128.store(found + 2 * stride, f64x2.pmin(second, f64x2.pmax(least, distance)));
}

/** Moves `count` rows to the top of each column. `rows` lists them as rising integers, from the top one. */
export function keepRows(
  features: usize,
  width: usize,
  stride: usize,
  rows: usize,
  count: usize,
): void {
  const top = load<usize>(rows) * 8;
  for (let column = features; column < features + width * stride; column += stride) {
    const origin = column - top;
    for (let to = column, row = rows, end = rows + count * 4; row < end; row += 4, to += 8) {
      store<f64>(to, load<f64>(origin + load<usize>(row) * 8));
    }
  }
}

/**
 * Measures `width` columns of features against `count` centres, which lie one after another. It
 * fills three columns at `found`: the nearest centre, the squared distance to it, and that to the
 * next. Columns have `size` bytes, which are rounded up to a step, and are `stride` apart.
 */
export function findNearest(
  found: usize,
  features: usize,
  width: usize,
  size: usize,
  stride: usize,
  centers: usize,
  count: i32,
): void {
  for (let at: usize = 0; at < size; at += STEP) {
    for (let to = found + at; to < found + at + STEP; to += 16) {
      v128.store(to, f64x2.splat(0));
      v128.store(to + stride, f64x2.splat(Infinity));
      v128.store(to + 2 * stride, f64x2.splat(Infinity));
    }
    let center = centers;
    for (let index = 0; index < count; index++) {
      let a = f64x2.splat(0);
      let b = a;
      let c = a;
      let d = a;
      for (let from = features + at, end = from + width * stride; from < end; from += stride) {
        const element = v128.load64_splat(center);
        a = plusSquaredGap(a, v128.load(from), element);
        b = plusSquaredGap(b, v128.load(from, 16), element);
        c = plusSquaredGap(c, v128.load(from, 32), element);
        d = plusSquaredGap(d, v128.load(from, 48), element);
        center += 8;
      }
      const both = f64x2.splat(index);
      enter(found + at, stride, a, both);
      enter(found + at + 16, stride, b, both);
      enter(found + at + 32, stride, c, both);
      enter(found + at + 48, stride, d, both);
    }
  }
}

/**
 * Adds multiples of rows to pairs of a sum and its rounding error. A term is three doubles: the
 * row, the pair that its first feature goes to, and the multiple.
 */
export function addTerms(
  sums: usize,
  features: usize,
  width: usize,
  stride: usize,
  terms: usize,
  count: usize,
): void {
  for (const last = terms + count * 24; terms < last; terms += 24) {
    let from = features + usize(load<f64>(terms)) * 8;
    let to = sums + usize(load<f64>(terms, 8)) * 16;
    const times = load<f64>(terms, 16);
    for (const end = to + width * 16; to < end; to += 16, from += stride) {
      const term = times * load<f64>(from);
      const before = load<f64>(to);
      const after = before + term;
      const taken = after - before;
      store<f64>(to, after);
      store<f64>(to, load<f64>(to, 8) + (before - (after - taken) + (term - taken)), 8);
    }
  }
}
