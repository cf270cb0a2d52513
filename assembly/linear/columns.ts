import { bothLanes, plusProduct } from "../pairs";

/* A column is the address of some doubles. Its size is in bytes, and a multiple of `STEP`. */

/** Four pairs of doubles, since each addition to a single sum would wait for the last. */
export const STEP: usize = 64;

export function dot(left: usize, right: usize, size: usize): f64 {
  let a = f64x2.splat(0);
  let b = a;
  let c = a;
  let d = a;
  for (const end = left + size; left < end; left += STEP, right += STEP) {
    a = plusProduct(a, v128.load(left), v128.load(right));
    b = plusProduct(b, v128.load(left, 16), v128.load(right, 16));
    c = plusProduct(c, v128.load(left, 32), v128.load(right, 32));
    d = plusProduct(d, v128.load(left, 48), v128.load(right, 48));
  }
  return bothLanes(f64x2.add(f64x2.add(a, b), f64x2.add(c, d)));
}

export function addMultiple(to: usize, times: f64, from: usize, size: usize): void {
  const factor = f64x2.splat(times);
  for (const end = to + size; to < end; to += STEP, from += STEP) {
    v128.store(to, plusProduct(v128.load(to), factor, v128.load(from)));
    v128.store(to, plusProduct(v128.load(to, 16), factor, v128.load(from, 16)), 16);
    v128.store(to, plusProduct(v128.load(to, 32), factor, v128.load(from, 32)), 32);
    v128.store(to, plusProduct(v128.load(to, 48), factor, v128.load(from, 48)), 48);
  }
}

export function sum(column: usize, size: usize): f64 {
  let total = f64x2.splat(0);
  for (let at: usize = 0; at < size; at += 16) total = f64x2.add(total, v128.load(column + at));
  return bothLanes(total);
}
