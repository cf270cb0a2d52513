import { exp, log1p } from "../exp";
import { bothLanes } from "../pairs";

/*
 * Each gives the weighted sum of some rows' losses, and replaces each score with the slope of that
 * sum along it. The columns have `size` bytes.
 */

/** A row of weight 0 counts for nothing, even if its score has overflowed. */
function weighted(value: v128, weight: v128): v128 {
  return v128.and(f64x2.mul(value, weight), f64x2.ne(weight, f64x2.splat(0)));
}

/** Half the square of the score's distance from `(label - offset) / scale`. */
export function squaredSlopes(
  scores: usize,
  labels: usize,
  weights: usize,
  size: usize,
  offset: f64,
  scale: f64,
): f64 {
  let total = f64x2.splat(0);
  for (let at: usize = 0; at < size; at += 16) {
    const weight = v128.load(weights + at);
    const label = f64x2.sub(v128.load(labels + at), f64x2.splat(offset));
    const error = f64x2.sub(v128.load(scores + at), f64x2.div(label, f64x2.splat(scale)));
    total = f64x2.add(total, weighted(f64x2.mul(error, error), weight));
    v128.store(scores + at, weighted(error, weight));
  }
  return bothLanes(total) / 2;
}

export function logisticSlopes(scores: usize, labels: usize, weights: usize, size: usize): f64 {
  const zero = f64x2.splat(0);
  const one = f64x2.splat(1);
  let total = zero;
  for (let at: usize = 0; at < size; at += 16) {
    const weight = v128.load(weights + at);
    const label = v128.load(labels + at);
    // The log-odds against the true class, in a form that cannot overflow.
    const sign = f64x2.sub(one, f64x2.add(label, label));
    const against = f64x2.mul(sign, v128.load(scores + at));
    const odds = exp(f64x2.neg(f64x2.abs(against)));
    total = f64x2.add(total, weighted(f64x2.add(f64x2.pmax(against, zero), log1p(odds)), weight));
    const wrong = v128.bitselect(one, odds, f64x2.gt(against, zero));
    const slope = f64x2.div(f64x2.mul(sign, wrong), f64x2.add(one, odds));
    v128.store(scores + at, weighted(slope, weight));
  }
  return bothLanes(total);
}

/** Each class has a column of scores, and they start `stride` apart. */
export function softmaxSlopes(
  scores: usize,
  labels: usize,
  weights: usize,
  size: usize,
  classes: usize,
  stride: usize,
): f64 {
  const zero = f64x2.splat(0);
  const one = f64x2.splat(1);
  let total = zero;
  for (let at: usize = 0; at < size; at += 16) {
    const weight = v128.load(weights + at);
    const label = v128.load(labels + at);
    const first = scores + at;
    const end = first + classes * stride;
    let greatest = f64x2.splat(-Infinity);
    let own = zero;
    for (let score = first, k = zero; score < end; score += stride, k = f64x2.add(k, one)) {
      greatest = f64x2.pmax(greatest, v128.load(score));
      own = v128.bitselect(v128.load(score), own, f64x2.eq(k, label));
    }
    let sum = zero;
    for (let score = first; score < end; score += stride) {
      const odds = exp(f64x2.sub(v128.load(score), greatest));
      v128.store(score, odds);
      sum = f64x2.add(sum, odds);
    }
    const share = f64x2.div(one, sum);
    for (let score = first, k = zero; score < end; score += stride, k = f64x2.add(k, one)) {
      const chance = f64x2.mul(v128.load(score), share);
      v128.store(score, weighted(f64x2.sub(chance, v128.and(one, f64x2.eq(k, label))), weight));
    }
    const loss = f64x2.add(f64x2.sub(greatest, own), log1p(f64x2.sub(sum, one)));
    total = f64x2.add(total, weighted(loss, weight));
  }
  return bothLanes(total);
}
