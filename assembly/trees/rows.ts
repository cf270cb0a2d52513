/*
 * A function here works on the rows whose indices, of 32 bits, lie from the address `from` up to
 * `to`. The address of the weights or of the draws is 0 if the rows have none.
 */

export function doubleOf(values: usize, row: usize): f64 {
  return load<f64>(values + (row << 3));
}

export function timesOf(draws: usize, row: usize): f64 {
  return draws == 0 ? 1 : f64(load<u8>(draws + row));
}

export function weightOf(weights: usize, row: usize, times: f64): f64 {
  return weights == 0 ? times : times * doubleOf(weights, row);
}

/** What a row adds to a pair of sums: its weight and weighted target, or its weight to its class. */
export function amountOf(weight: f64, target: f64, numClasses: i32): v128 {
  if (numClasses == 0) return f64x2(weight, weight * target);
  const odd = weight * (numClasses == 2 ? target : f64(i32(target) & 1));
  return f64x2(weight - odd, odd);
}

/** How far that pair lies from the first. */
export function placeOf(target: f64, numClasses: i32): usize {
  return numClasses <= 2 ? 0 : usize(i32(target) >> 1) << 4;
}

export function addPair(at: usize, amount: v128): void {
  v128.store(at, f64x2.add(v128.load(at), amount));
}
