import { addPair, amountOf, doubleOf, placeOf, timesOf, weightOf } from "./rows";

/*
 * A fit spends most of its time here. A few rows at a time are made entries, which stay in the
 * nearest cache while each pass over them serves four features.
 */

/** An entry is a row's amount, the address of its bins, and the place of its pair in a slot. */
const ENTRY_BYTES: usize = 32;
const BINS = 16;
const PLACE = 20;

/** A feature is how far its bin lies from a row's first, and the address of its first slot. */
const FEATURE_BYTES: usize = 8;
const SLOTS = 4;

function enter(
  from: usize,
  to: usize,
  bins: usize,
  rowBytes: usize,
  targets: usize,
  weights: usize,
  draws: usize,
  numClasses: i32,
  entries: usize,
): void {
  for (let at = from, entry = entries; at < to; at += 4, entry += ENTRY_BYTES) {
    const row = usize(load<u32>(at));
    const target = doubleOf(targets, row);
    v128.store(entry, amountOf(weightOf(weights, row, timesOf(draws, row)), target, numClasses));
    store<usize>(entry, bins + row * rowBytes, BINS);
    store<usize>(entry, placeOf(target, numClasses), PLACE);
  }
}

/** Writes an entry for each row, which adds it to its sums. */
export function enterSums(
  from: usize,
  to: usize,
  bins: usize,
  rowBytes: usize,
  targets: usize,
  weights: usize,
  draws: usize,
  numClasses: i32,
  entries: usize,
): void {
  // Boosting's rows are plain numbers, and the loop is quicker if it is compiled for those.
  if (weights == 0 && draws == 0 && numClasses == 0) {
    inline.always(enter(from, to, bins, rowBytes, targets, 0, 0, 0, entries));
  } else enter(from, to, bins, rowBytes, targets, weights, draws, numClasses, entries);
}

/** Makes the rows' entries add to their count instead, which is the last number of a slot. */
export function enterCounts(
  from: usize,
  to: usize,
  draws: usize,
  slotBytes: usize,
  entries: usize,
): void {
  for (let at = from, entry = entries; at < to; at += 4, entry += ENTRY_BYTES) {
    v128.store(entry, f64x2(0, timesOf(draws, load<u32>(at))));
    store<usize>(entry, slotBytes - 16, PLACE);
  }
}

function addToFour<Bin>(from: usize, to: usize, features: usize, slotBytes: usize): void {
  const a = load<usize>(features);
  const b = load<usize>(features, FEATURE_BYTES);
  const c = load<usize>(features, 2 * FEATURE_BYTES);
  const d = load<usize>(features, 3 * FEATURE_BYTES);
  const slotsOfA = load<usize>(features, SLOTS);
  const slotsOfB = load<usize>(features, SLOTS + FEATURE_BYTES);
  const slotsOfC = load<usize>(features, SLOTS + 2 * FEATURE_BYTES);
  const slotsOfD = load<usize>(features, SLOTS + 3 * FEATURE_BYTES);
  for (let entry = from; entry < to; entry += ENTRY_BYTES) {
    const amount = v128.load(entry);
    const bins = load<usize>(entry, BINS);
    const place = load<usize>(entry, PLACE);
    addPair(slotsOfA + place + usize(load<Bin>(bins + a)) * slotBytes, amount);
    addPair(slotsOfB + place + usize(load<Bin>(bins + b)) * slotBytes, amount);
    addPair(slotsOfC + place + usize(load<Bin>(bins + c)) * slotBytes, amount);
    addPair(slotsOfD + place + usize(load<Bin>(bins + d)) * slotBytes, amount);
  }
}

/** The usual case, in which the features' bins lie side by side and a slot is one pair. */
function addToNeighbours<Bin>(from: usize, to: usize, features: usize): void {
  const a = load<usize>(features);
  const slotsOfA = load<usize>(features, SLOTS);
  const slotsOfB = load<usize>(features, SLOTS + FEATURE_BYTES);
  const slotsOfC = load<usize>(features, SLOTS + 2 * FEATURE_BYTES);
  const slotsOfD = load<usize>(features, SLOTS + 3 * FEATURE_BYTES);
  for (let entry = from; entry < to; entry += ENTRY_BYTES) {
    const amount = v128.load(entry);
    const bins = load<usize>(entry, BINS) + a;
    addPair(slotsOfA + (usize(load<Bin>(bins)) << 4), amount);
    addPair(slotsOfB + (usize(load<Bin>(bins, sizeof<Bin>())) << 4), amount);
    addPair(slotsOfC + (usize(load<Bin>(bins, 2 * sizeof<Bin>())) << 4), amount);
    addPair(slotsOfD + (usize(load<Bin>(bins, 3 * sizeof<Bin>())) << 4), amount);
  }
}

function addToOne<Bin>(from: usize, to: usize, feature: usize, slotBytes: usize): void {
  const own = load<usize>(feature);
  const slots = load<usize>(feature, SLOTS);
  for (let entry = from; entry < to; entry += ENTRY_BYTES) {
    const bin = usize(load<Bin>(load<usize>(entry, BINS) + own));
    addPair(slots + load<usize>(entry, PLACE) + bin * slotBytes, v128.load(entry));
  }
}

function addToAll<Bin>(
  from: usize,
  to: usize,
  features: usize,
  count: i32,
  slotBytes: usize,
): void {
  const end = features + count * FEATURE_BYTES;
  let feature = features;
  for (; feature + 4 * FEATURE_BYTES <= end; feature += 4 * FEATURE_BYTES) {
    const spread = load<usize>(feature, 3 * FEATURE_BYTES) - load<usize>(feature);
    if (slotBytes == 16 && spread == 3 * sizeof<Bin>()) addToNeighbours<Bin>(from, to, feature);
    else addToFour<Bin>(from, to, feature, slotBytes);
  }
  for (; feature < end; feature += FEATURE_BYTES) addToOne<Bin>(from, to, feature, slotBytes);
}

/** Adds each entry to its slot of each feature. The features ascend. */
export function addEntries(
  entries: usize,
  rows: i32,
  features: usize,
  count: i32,
  binBytes: i32,
  slotBytes: usize,
): void {
  const end = entries + rows * ENTRY_BYTES;
  if (binBytes == 1) addToAll<u8>(entries, end, features, count, slotBytes);
  else if (binBytes == 2) addToAll<u16>(entries, end, features, count, slotBytes);
  else addToAll<u32>(entries, end, features, count, slotBytes);
}
