import { exp, log1p } from "../exp";
import { bothLanes } from "../pairs";

/*
 * Each gives the weighted sum of some rows' losses, and replaces each score with the slope of that
 * sum along it. The columns have `size` bytes, and `spare` is one to work in.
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

/*
 * A series has a loop of its own, where it is inlined and the processor overlaps many rows. That is
 * twice as quick as one loop for a whole loss.
 */

function exponentiate(column: usize, size: usize): void {
  for (const end = column + size; column < end; column += 16) {
    v128.store(column, exp(v128.load(column)));
  }
}

/** The weighted sum of `ln(1 + x)`. */
function sumOfLogs(column: usize, weights: usize, size: usize): f64 {
  let total = f64x2.splat(0);
  for (let at: usize = 0; at < size; at += 16) {
    total = f64x2.add(total, weighted(log1p(v128.load(column + at)), v128.load(weights + at)));
  }
  return bothLanes(total);
}

export function logisticSlopes(
  scores: usize,
  labels: usize,
  weights: usize,
  size: usize,
  spare: usize,
): f64 {
  const zero = f64x2.splat(0);
  const one = f64x2.splat(1);
  // The odds of the less likely class cannot overflow.
  for (let at: usize = 0; at < size; at += 16) {
    v128.store(spare + at, f64x2.neg(f64x2.abs(v128.load(scores + at))));
  }
  exponentiate(spare, size);
  let total = zero;
  for (let at: usize = 0; at < size; at += 16) {
    const weight = v128.load(weights + at);
    const label = v128.load(labels + at);
    const odds = v128.load(spare + at);
    const sign = f64x2.sub(one, f64x2.add(label, label));
    const against = f64x2.mul(sign, v128.load(scores + at));
    total = f64x2.add(total, weighted(f64x2.pmax(against, zero), weight));
    const wrong = v128.bitselect(one, odds, f64x2.gt(against, zero));
    const slope = f64x2.div(f64x2.mul(sign, wrong), f64x2.add(one, odds));
    v128.store(scores + at, weighted(slope, weight));
  }
  return bothLanes(total) + sumOfLogs(spare, weights, size);
}

/** Each class has a column of scores, and they start `stride` apart. */
export function softmaxSlopes(
  scores: usize,
  labels: usize,
  weights: usize,
  size: usize,
  spare: usize,
  classes: usize,
  stride: usize,
): f64 {
  const zero = f64x2.splat(0);
  const one = f64x2.splat(1);
  const end = scores + classes * stride;
  let total = zero;
  for (let at: usize = 0; at < size; at += 16) {
    const label = v128.load(labels + at);
    let greatest = f64x2.splat(-Infinity);
    let own = zero;
    for (let score = scores + at, k = zero; score < end; score += stride, k = f64x2.add(k, one)) {
      greatest = f64x2.pmax(greatest, v128.load(score));
      own = v128.or(own, v128.and(v128.load(score), f64x2.eq(k, label)));
    }
    for (let score = scores + at; score < end; score += stride) {
      v128.store(score, f64x2.sub(v128.load(score), greatest));
    }
    total = f64x2.add(total, weighted(f64x2.sub(greatest, own), v128.load(weights + at)));
  }
  for (let column = scores; column < end; column += stride) exponentiate(column, size);
  for (let at: usize = 0; at < size; at += 16) {
    const weight = v128.load(weights + at);
    const label = v128.load(labels + at);
    let sum = zero;
    for (let odds = scores + at; odds < end; odds += stride) sum = f64x2.add(sum, v128.load(odds));
    v128.store(spare + at, f64x2.sub(sum, one));
    const share = f64x2.div(one, sum);
    for (let odds = scores + at, k = zero; odds < end; odds += stride, k = f64x2.add(k, one)) {
      const chance = f64x2.mul(v128.load(odds), share);
      v128.store(odds, weighted(f64x2.sub(chance, v128.and(one, f64x2.eq(k, label))), weight));
    }
  }
  return bothLanes(total) + sumOfLogs(spare, weights, size);
}
