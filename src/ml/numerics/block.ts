/**
 * Some training rows, in memory that threads share. A table is cut into blocks by row count alone,
 * so results that are combined block by block, in order, do not depend on the number of threads.
 */
export interface Block {
  /** The index in the table of its first row. */
  readonly first: number;
  readonly rows: number;
  readonly width: number;
  /** Column after column if it is dense. If it is sparse, those that are not zero, row after row. */
  readonly values: Float64Array;
  /** Set if it is sparse. Row `r` has the values from `starts[r]` up to `starts[r + 1]`. */
  readonly sparse: { readonly starts: Int32Array; readonly indices: Int32Array } | undefined;
  /** Empty if the fit has no label. */
  readonly labels: Float64Array;
  /** Set if the fit has a weight column. */
  readonly weights: Float64Array | undefined;
}

/** The rows of every block but the last. */
export const BLOCK_ROWS = 8192;

/** One feature's values in a dense block, in place. */
export const columnOf = ({ values, rows }: Block, feature: number): Float64Array =>
  values.subarray(feature * rows, (feature + 1) * rows);
