import type { ColumnOf, RowWise } from "./signatures.js";

/** Functions of numbers. */
export interface MathFunctions {
  /** Whether the value is NaN. False for null. */
  readonly isnan: RowWise<[value: ColumnOf<number>], boolean, "never">;
}
