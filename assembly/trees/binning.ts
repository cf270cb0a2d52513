function writeBins<Bin>(found: usize, end: usize, bins: usize, rowBytes: usize): void {
  for (let at = found, bin = bins; at < end; at += 8, bin += rowBytes) {
    store<Bin>(bin, load<u32>(at) >> 3);
  }
}

/**
 * Writes for each value the first of `size` ceilings that it does not exceed. All the searches take
 * each step together, so that none waits for its own last. They keep their places in `found`, which
 * is as long as the values. Both need room for an even number.
 */
export function binColumn(
  values: usize,
  found: usize,
  rows: usize,
  ceilings: usize,
  size: usize,
  bins: usize,
  rowBytes: usize,
  binBytes: i32,
): void {
  const bytes = rows << 3;
  for (let at: usize = 0; at < bytes; at += 16) v128.store(found + at, i64x2.splat(0));
  for (let rest = size; rest > 1; rest -= rest >> 1) {
    const half = (rest >> 1) << 3;
    const step = i64x2.splat(half);
    const middle = ceilings + half - 8;
    for (let at: usize = 0; at < bytes; at += 16) {
      const place = found + at;
      const first = v128.load64_splat(middle + load<u32>(place));
      const both = v128.load64_lane(middle + load<u32>(place, 8), first, 1);
      const isAbove = f64x2.lt(both, v128.load(values + at));
      v128.store(place, i64x2.add(v128.load(place), v128.and(step, isAbove)));
    }
  }
  if (binBytes == 1) writeBins<u8>(found, found + bytes, bins, rowBytes);
  else if (binBytes == 2) writeBins<u16>(found, found + bytes, bins, rowBytes);
  else writeBins<u32>(found, found + bytes, bins, rowBytes);
}
