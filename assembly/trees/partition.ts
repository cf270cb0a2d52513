/** Lists the rows 0, 1, 2 and so on. */
export function enumerate(from: usize, to: usize): void {
  for (let at = from, row = 0; at < to; at += 4) store<i32>(at, row++);
}

function partitionBy<Bin>(
  from: usize,
  to: usize,
  bins: usize,
  rowBytes: usize,
  goesLeft: usize,
  spare: usize,
): i32 {
  let left = from;
  let right = spare;
  for (let at = from; at < to; at += 4) {
    const row = load<u32>(at);
    const step = usize(load<u8>(goesLeft + usize(load<Bin>(bins + row * rowBytes)))) << 2;
    // Writing to both sides spares a branch that could not be foreseen.
    store<u32>(left, row);
    store<u32>(right, row);
    left += step;
    right += step ^ 4;
  }
  // Copies within a shared memory are slow unless they are aligned, which this seldom is.
  let copied: usize = 0;
  for (; left + copied + 16 <= to; copied += 16)
    v128.store(left + copied, v128.load(spare + copied));
  for (; left + copied < to; copied += 4) store<u32>(left + copied, load<u32>(spare + copied));
  return i32((left - from) >> 2);
}

/**
 * Moves the rows that go left to the front, keeping the order of each side, and gives their number.
 * `bins` is the address of the first row's bin, and `goesLeft` has a byte for each bin.
 */
export function partition(
  from: usize,
  to: usize,
  bins: usize,
  rowBytes: usize,
  binBytes: i32,
  goesLeft: usize,
  spare: usize,
): i32 {
  if (binBytes == 1) return partitionBy<u8>(from, to, bins, rowBytes, goesLeft, spare);
  if (binBytes == 2) return partitionBy<u16>(from, to, bins, rowBytes, goesLeft, spare);
  return partitionBy<u32>(from, to, bins, rowBytes, goesLeft, spare);
}
