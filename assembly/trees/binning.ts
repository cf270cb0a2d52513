import { doubleOf } from "./rows";

/** Where a search goes on from. The comparison is a coin toss, so it is kept out of the branches. */
function past(low: usize, half: usize, value: f64): usize {
  return low + (half & -usize(load<f64>(low + half - 8) < value));
}

function binAll<Bin>(
  values: usize,
  rows: usize,
  ceilings: usize,
  size: usize,
  bins: usize,
  rowBytes: usize,
): void {
  for (let row: usize = 0; row < rows; row += 2) {
    const first = doubleOf(values, row);
    const second = doubleOf(values, row + 1);
    let ofFirst = ceilings;
    let ofSecond = ceilings;
    for (let rest = size; rest > 1; rest -= rest >> 1) {
      const half = (rest >> 1) << 3;
      ofFirst = past(ofFirst, half, first);
      ofSecond = past(ofSecond, half, second);
    }
    store<Bin>(bins + row * rowBytes, (ofFirst - ceilings) >> 3);
    store<Bin>(bins + (row + 1) * rowBytes, (ofSecond - ceilings) >> 3);
  }
}

/**
 * Writes for each value the first of `size` ceilings that it does not exceed. It takes two rows at
 * a time, so the values and the bins need room for an even number.
 */
export function binColumn(
  values: usize,
  rows: usize,
  ceilings: usize,
  size: usize,
  bins: usize,
  rowBytes: usize,
  binBytes: i32,
): void {
  if (binBytes == 1) binAll<u8>(values, rows, ceilings, size, bins, rowBytes);
  else if (binBytes == 2) binAll<u16>(values, rows, ceilings, size, bins, rowBytes);
  else binAll<u32>(values, rows, ceilings, size, bins, rowBytes);
}
