import { kernel } from "../../../engine/workers/kernel.js";
import type { Block } from "../../numerics/block.js";
import { randomFor } from "../../numerics/random.js";
import { binOf } from "./bins.js";

/** Asks for the thresholds of the features from `from` up to `to`. */
export interface ThresholdSearch {
  readonly blocks: readonly Block[];
  readonly from: number;
  readonly to: number;
  readonly maxBins: number;
  readonly seed: number;
}

export interface Thresholds {
  /** How many each feature has. */
  readonly counts: Int32Array;
  /** Feature after feature, ascending. */
  readonly values: Float64Array;
}

/** As in MLlib, the quantiles come from a sample of about this many rows. */
export const sampledRows = (rows: number, maxBins: number): number =>
  Math.min(rows, Math.max(maxBins ** 2, 10_000));

/** No tree has this index, so the sample is unrelated to the trees' own. */
const SAMPLE_KEY = -1;

interface SampledRow {
  readonly block: Block;
  readonly row: number;
  readonly weight: number;
}

function sampleOf({ blocks, maxBins, seed }: ThresholdSearch): SampledRow[] {
  // A row without weight is as good as absent.
  const rows = blocks.reduce(
    (total, { rows, weights }) => total + (weights?.filter((weight) => weight > 0).length ?? rows),
    0,
  );
  const fraction = sampledRows(rows, maxBins) / rows;
  const random = randomFor(seed, SAMPLE_KEY);
  const sample: SampledRow[] = [];
  for (const block of blocks) {
    for (let row = 0; row < block.rows; row++) {
      const weight = block.weights?.[row] ?? 1;
      if (weight > 0 && random() < fraction) sample.push({ block, row, weight });
    }
  }
  return sample;
}

function eachNonZero(
  sample: readonly SampledRow[],
  { from, to }: ThresholdSearch,
  visit: (column: number, value: number, weight: number) => void,
): void {
  for (const { block, row, weight } of sample) {
    const { sparse, values, width } = block;
    const start = sparse?.starts[row] ?? row * width + from;
    const end = sparse?.starts[row + 1] ?? row * width + to;
    for (let i = start; i < end; i++) {
      const feature = sparse?.indices[i] ?? i - row * width;
      const value = values[sparse === undefined ? feature * block.rows + row : i] ?? 0;
      if (value !== 0 && feature >= from && feature < to) visit(feature - from, value, weight);
    }
  }
}

/** Halfway, but never `high` itself, which must go right. */
function between(low: number, high: number): number {
  const middle = low / 2 + high / 2;
  return middle >= low && middle < high ? middle : low;
}

/** MLlib's rule: between all the values if they are few, and else near even steps of weight. */
function thresholdsOf(values: Float64Array, weights: Float64Array, maxBins: number): number[] {
  const distinct = values.toSorted().filter((value, i, sorted) => value !== sorted[i - 1]);
  const cutBefore = (i: number): number => between(distinct[i - 1] ?? 0, distinct[i] ?? 0);
  if (distinct.length <= maxBins) {
    return Array.from({ length: distinct.length - 1 }, (_, i) => cutBefore(i + 1));
  }
  const totals = new Float64Array(distinct.length);
  values.forEach((value, i) => {
    const at = binOf(distinct, 0, distinct.length, value);
    totals[at] = (totals[at] ?? 0) + (weights[i] ?? 0);
  });
  const stride = totals.reduce((sum, weight) => sum + weight) / maxBins;
  const thresholds: number[] = [];
  let [target, reached] = [stride, totals[0] ?? 0];
  for (let i = 1; i < distinct.length && thresholds.length < maxBins - 1; i++) {
    const gap = Math.abs(reached - target);
    reached += totals[i] ?? 0;
    if (gap < Math.abs(reached - target)) {
      thresholds.push(cutBefore(i));
      target += stride;
    }
  }
  return thresholds;
}

function findThresholds(search: ThresholdSearch): Thresholds {
  const sample = sampleOf(search);
  const total = sample.reduce((sum, { weight }) => sum + weight, 0);
  const columns = search.to - search.from;

  // Each column gets its values that are not 0, and a place after them for all its zeros together.
  const starts = new Int32Array(columns + 1).fill(1, 1);
  eachNonZero(sample, search, (column) => (starts[column + 1] = (starts[column + 1] ?? 0) + 1));
  for (let j = 0; j < columns; j++) starts[j + 1] = (starts[j + 1] ?? 0) + (starts[j] ?? 0);
  const values = new Float64Array(starts[columns] ?? 0);
  const weights = new Float64Array(values.length);
  const ends = starts.slice(0, columns);
  eachNonZero(sample, search, (column, value, weight) => {
    const at = ends[column] ?? 0;
    ends[column] = at + 1;
    values[at] = value;
    weights[at] = weight;
  });

  const found: number[] = [];
  const counts = ends.map((stored, column) => {
    const start = starts[column] ?? 0;
    if (stored === start) return 0;
    weights[stored] = weights.subarray(start, stored).reduce((rest, each) => rest - each, total);
    const end = stored - start < sample.length ? stored + 1 : stored;
    const own = thresholdsOf(
      values.subarray(start, end),
      weights.subarray(start, end),
      search.maxBins,
    );
    for (const threshold of own) found.push(threshold);
    return own.length;
  });
  return { counts, values: Float64Array.from(found) };
}

export const thresholdsKernel = kernel(import.meta.url, "findThresholds", findThresholds);
