/** Some rows of feature vectors, all of one width, read in place from a batch. */
export interface Features {
  readonly rows: number;
  readonly width: number;
  /** Visits the stored elements of the rows from `from` up to `to`. The others are zero. */
  forEach(from: number, to: number, visit: ElementVisitor): void;
}

export type ElementVisitor = (row: number, index: number, value: number) => void;
