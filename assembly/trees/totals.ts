import { addPair, amountOf, doubleOf, placeOf, timesOf, weightOf } from "./rows";

function sumOf(from: usize, to: usize, targets: usize): f64 {
  let even: f64 = 0;
  let odd: f64 = 0;
  let at = from;
  for (; at + 8 <= to; at += 8) {
    even += doubleOf(targets, load<u32>(at));
    odd += doubleOf(targets, load<u32>(at, 4));
  }
  return at < to ? even + odd + doubleOf(targets, load<u32>(at)) : even + odd;
}

/** Adds rows to `sums`, and gives their count. */
export function addTotals(
  from: usize,
  to: usize,
  targets: usize,
  weights: usize,
  draws: usize,
  numClasses: i32,
  sums: usize,
): f64 {
  if (weights == 0 && draws == 0 && numClasses == 0) {
    const rows = f64((to - from) >> 2);
    addPair(sums, f64x2(rows, sumOf(from, to, targets)));
    return rows;
  }
  let count: f64 = 0;
  let onlyPair = f64x2.splat(0);
  for (let at = from; at < to; at += 4) {
    const row = usize(load<u32>(at));
    const times = timesOf(draws, row);
    const target = doubleOf(targets, row);
    const amount = amountOf(weightOf(weights, row, times), target, numClasses);
    count += times;
    if (numClasses <= 2) onlyPair = f64x2.add(onlyPair, amount);
    else addPair(sums + placeOf(target, numClasses), amount);
  }
  addPair(sums, onlyPair);
  return count;
}

/** The target that all the rows have, or NaN if they differ. There must be a row. */
export function soleTarget(from: usize, to: usize, targets: usize): f64 {
  const first = doubleOf(targets, load<u32>(from));
  for (let at = from + 4; at < to; at += 4) {
    if (doubleOf(targets, load<u32>(at)) != first) return NaN;
  }
  return first;
}
