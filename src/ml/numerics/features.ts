/** Some rows of feature vectors, all of one width, read in place from a batch. */
export interface Features {
  readonly rows: number;
  readonly width: number;
  /** Each feature's values, if they arrived so. They are far quicker to read than by `forEach`. */
  readonly columns?: readonly Float64Array[];
  /** Visits the stored elements of the rows from `from` up to `to`. The others are zero. */
  forEach(from: number, to: number, visit: ElementVisitor): void;
}

export type ElementVisitor = (row: number, index: number, value: number) => void;

/** Some rows of a batch. */
export interface Span {
  readonly features: Features;
  readonly from: number;
  readonly to: number;
}

/** Writes rows into an array, column after column. The columns start `stride` apart. */
export function copyColumns(
  { features, from, to }: Span,
  into: Float64Array,
  stride: number,
): void {
  if (features.columns === undefined) {
    for (let j = 0; j < features.width; j++) into.fill(0, j * stride, j * stride + to - from);
    features.forEach(from, to, (row, j, value) => (into[j * stride + row - from] = value));
  } else {
    features.columns.forEach((values, j) => into.set(values.subarray(from, to), j * stride));
  }
}
