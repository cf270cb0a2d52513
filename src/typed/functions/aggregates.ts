import type { Numeric, Orderable } from "../columns/values.js";
import type { Aggregable, Aggregate, Aggregated, ColumnOf } from "./signatures.js";

/** Functions of many rows, for `agg`. They skip nulls, but for `first` and `last`. */
export interface AggregateFunctions {
  /** The number of values that are not null or, with no argument, of rows. */
  readonly count: <Arg extends ColumnOf<unknown> = never>(
    column?: Aggregable<Arg>,
  ) => Aggregated<Arg, number>;
  /** The number of different values, or combinations of values, that have no null. */
  readonly countDistinct: <Args extends [ColumnOf<Orderable>, ...ColumnOf<Orderable>[]]>(
    ...columns: { [I in keyof Args]: Aggregable<Args[I]> }
  ) => Aggregated<Args[number], number>;
  /** The sum. An overflow is an error. */
  readonly sum: Aggregate<Numeric, "sum">;
  /** The mean. */
  readonly avg: Aggregate<Numeric, "mean">;
  /** The smallest value. */
  readonly min: Aggregate<Orderable, "same">;
  /** The largest value. */
  readonly max: Aggregate<Orderable, "same">;
  /** The sample standard deviation, which is null for fewer than two values. */
  readonly stddev: Aggregate<Numeric, "number", "sometimes">;
  /** The population standard deviation. */
  readonly stddevPop: Aggregate<Numeric, "number">;
  /** The sample variance, which is null for fewer than two values. */
  readonly variance: Aggregate<Numeric, "number", "sometimes">;
  /** The population variance. */
  readonly varPop: Aggregate<Numeric, "number">;
  /** The value of the first row or, with `ignoreNulls`, the first that is not null. */
  readonly first: Aggregate<unknown, "same", "withoutValues", [ignoreNulls?: boolean]>;
  /** The value of the last row or, with `ignoreNulls`, the last that is not null. */
  readonly last: Aggregate<unknown, "same", "withoutValues", [ignoreNulls?: boolean]>;
  /** The values, as an array. */
  readonly collectList: Aggregate<unknown, "list", "never">;
  /** The different values, as an array in no fixed order. */
  readonly collectSet: Aggregate<Orderable, "list", "never">;
}
