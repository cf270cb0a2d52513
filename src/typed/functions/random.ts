import type { Column } from "../columns/column.js";

/** Values that differ from row to row, and depend on no column. */
export interface RandomFunctions {
  /** A random number in [0, 1). With a seed, the same rows in the same order get the same numbers. */
  readonly rand: (seed?: number) => Column<number, never>;
  /** A random number from the standard normal distribution. A seed works as in `rand`. */
  readonly randn: (seed?: number) => Column<number, never>;
  /** A number that is unique to each row and grows with its position, perhaps with gaps. */
  readonly monotonicallyIncreasingId: () => Column<number, never>;
  /** A random UUID of version 4. */
  readonly uuid: () => Column<string, never>;
}
