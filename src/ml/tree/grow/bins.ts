/**
 * How each feature's values fall into bins. A category is its own bin. A histogram has a slot for
 * each bin, except that the features which have only one bin share slot 0, and nothing reads it.
 */
export interface Binning {
  readonly width: number;
  /** For each feature: its number of categories, or 0 if it is continuous. */
  readonly categories: Int32Array;
  /** For each feature: its number of bins, the slot of the first, and the bin that holds 0. */
  readonly sizes: Int32Array;
  readonly offsets: Int32Array;
  readonly zeroBins: Int32Array;
  /** For each slot of a continuous feature: the greatest value of its bin. */
  readonly ceilings: Float64Array;
  /** The features that have more than one bin, ascending. */
  readonly splittable: Int32Array;
}

/** A byte for each value, unless a feature has more than 256 bins. */
export type Bins = Uint8Array | Uint16Array | Uint32Array;

interface BinsType {
  new (buffer: SharedArrayBuffer, start?: number, length?: number): Bins;
  readonly BYTES_PER_ELEMENT: number;
}

/** The kind of array that holds a bin in so many bytes. */
export const binsType = (bytes: number): BinsType =>
  bytes === 1 ? Uint8Array : bytes === 2 ? Uint16Array : Uint32Array;

/** All the training rows, with a bin in place of each value, in memory that threads share. */
export interface BinnedRows extends Binning {
  readonly rows: number;
  /** Row after row: every feature, or in the sparse layout only those of `indices`. */
  readonly bins: Bins;
  /** Row `r` has the bins from `starts[r]` up to `starts[r + 1]`. Its other features are 0. */
  readonly sparse: { readonly starts: Int32Array; readonly indices: Int32Array } | undefined;
  readonly labels: Float64Array;
  readonly weights: Float64Array | undefined;
}

/** The first of `size` ceilings that `value` does not exceed, counted from `offset`. */
export function binOf(ceilings: Float64Array, offset: number, size: number, value: number): number {
  let low = offset;
  // The comparison is a coin toss, so it is kept out of the branches.
  for (let rest = size; rest > 1;) {
    const half = rest >> 1;
    low += half & -Number((ceilings[low + half - 1] ?? 0) < value);
    rest -= half;
  }
  return low - offset;
}

/** How many bins a row stores, on average. */
export const binsPerRow = ({ bins, rows }: BinnedRows): number => bins.length / rows;
