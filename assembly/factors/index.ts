import { bothLanes, plusProduct } from "../pairs";

/*
 * A panel has a column of doubles for each of `rank` factors, and room for one more. Columns have
 * `size` bytes, which make whole pairs, and are `stride` apart.
 */

function addTo(element: usize, pair: v128): void {
  store<f64>(element, load<f64>(element) + bothLanes(pair));
}

/**
 * Fills a panel with some rows of floats, times the roots of their weights, and adds the rows times
 * their targets to a vector. `offsets` has an integer for each: its distance from `rows` in bytes.
 */
export function loadPanel(
  panel: usize,
  rank: usize,
  size: usize,
  stride: usize,
  rows: usize,
  offsets: usize,
  weights: usize,
  targets: usize,
  vector: usize,
): void {
  for (let at = weights; at < weights + size; at += 16) v128.store(at, f64x2.sqrt(v128.load(at)));
  for (let j: usize = 0; j < rank; j++, panel += stride, rows += 4) {
    let total = f64x2.splat(0);
    for (let at: usize = 0, offset = offsets; at < size; at += 16, offset += 8) {
      const first = v128.load32_zero(rows + load<usize>(offset));
      const pair = f64x2.promote_low_f32x4(
        v128.load32_lane(rows + load<usize>(offset, 4), first, 1),
      );
      total = plusProduct(total, pair, v128.load(targets + at));
      v128.store(panel + at, f64x2.mul(pair, v128.load(weights + at)));
    }
    addTo(vector + j * 8, total);
  }
}

/** Adds the columns' products to a matrix, up to its diagonal, in squares of two by two. */
export function addProducts(
  matrix: usize,
  panel: usize,
  rank: usize,
  size: usize,
  stride: usize,
): void {
  for (let i: usize = 0; i < rank; i += 2) {
    for (let j: usize = 0; j <= i; j += 2) {
      let a = f64x2.splat(0);
      let b = a;
      let c = a;
      let d = a;
      let right = panel + j * stride;
      for (let left = panel + i * stride, end = left + size; left < end; left += 16, right += 16) {
        const upper = v128.load(left);
        const lower = v128.load(left + stride);
        const first = v128.load(right);
        const second = v128.load(right + stride);
        a = plusProduct(a, upper, first);
        b = plusProduct(b, upper, second);
        c = plusProduct(c, lower, first);
        d = plusProduct(d, lower, second);
      }
      const corner = matrix + (i * rank + j) * 8;
      addTo(corner, a);
      if (j < i) addTo(corner + 8, b);
      if (i + 1 === rank) continue;
      addTo(corner + rank * 8, c);
      addTo(corner + rank * 8 + 8, d);
    }
  }
}
