import { plusProduct } from "../pairs";
import { dot, STEP } from "./columns";

/*
 * There are `width` columns of features and `outputs` columns of scores, each of `size` bytes and
 * `stride` apart. A table has a number for each feature and output, feature after feature.
 */

/** Adds to each score the features times their coefficients, in the features' order. */
export function addScores(
  scores: usize,
  outputs: usize,
  features: usize,
  width: usize,
  table: usize,
  size: usize,
  stride: usize,
): void {
  for (let at: usize = 0; at < size; at += STEP) {
    for (let k: usize = 0; k < outputs; k++) {
      const to = scores + k * stride + at;
      let a = v128.load(to);
      let b = v128.load(to, 16);
      let c = v128.load(to, 32);
      let d = v128.load(to, 48);
      let coefficient = table + k * 8;
      for (let from = features + at, end = from + width * stride; from < end; from += stride) {
        const factor = v128.load64_splat(coefficient);
        a = plusProduct(a, factor, v128.load(from));
        b = plusProduct(b, factor, v128.load(from, 16));
        c = plusProduct(c, factor, v128.load(from, 32));
        d = plusProduct(d, factor, v128.load(from, 48));
        coefficient += outputs * 8;
      }
      v128.store(to, a);
      v128.store(to, b, 16);
      v128.store(to, c, 32);
      v128.store(to, d, 48);
    }
  }
}

/** Fills the table with the product of each feature and each column of slopes. */
export function multiplySlopes(
  slopes: usize,
  outputs: usize,
  features: usize,
  width: usize,
  table: usize,
  size: usize,
  stride: usize,
): void {
  for (let j: usize = 0; j < width; j++) {
    for (let k: usize = 0; k < outputs; k++, table += 8) {
      store<f64>(table, dot(features + j * stride, slopes + k * stride, size));
    }
  }
}
