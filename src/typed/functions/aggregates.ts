import type { Interval } from "../columns/date-arithmetic.js";
import type { ValueOf } from "../columns/typed.js";
import type { Numeric, Orderable, Text } from "../columns/values.js";
import type {
  Aggregable,
  Aggregate,
  Aggregated,
  AggregatedDistinct,
  ColumnOf,
} from "./signatures.js";

type ExtremeBy = <Arg extends ColumnOf<unknown>, Key extends ColumnOf<Orderable>>(
  column: Aggregable<Arg>,
  key: Aggregable<Key>,
) => Aggregated<Arg | Key, Exclude<ValueOf<Arg>, null>, "withoutValues">;

/** An aggregate of one column of `Accepts`, with a fixed result type. */
type Reduction<
  Accepts,
  V,
  Nulls extends "withoutValues" | "never",
  Options extends unknown[] = [],
> = <Arg extends ColumnOf<Accepts>>(
  column: Aggregable<Arg>,
  ...options: Options
) => Aggregated<Arg, V, Nulls>;

/** Functions of many rows, for `agg`. They skip nulls, but for those that pick one row's value. */
export interface AggregateFunctions {
  /** The number of values that are not null or, with no argument, of rows. */
  readonly count: <Arg extends ColumnOf<unknown> = never>(
    column?: Aggregable<Arg>,
  ) => Aggregated<Arg, number>;
  /** The number of different values, or combinations of values, that have no null. */
  readonly countDistinct: <Args extends [ColumnOf<Orderable>, ...ColumnOf<Orderable>[]]>(
    ...columns: { [I in keyof Args]: Aggregable<Args[I]> }
  ) => AggregatedDistinct<Args[number], number>;
  /** About the number of different values, with a relative standard deviation of 0.05 by default. */
  readonly approxCountDistinct: Reduction<Orderable, number, "never", [deviation?: number]>;
  /** The number of rows in which the condition holds. */
  readonly countIf: Reduction<boolean, number, "never">;
  /** Whether all the values are true. */
  readonly boolAnd: Reduction<boolean, boolean, "withoutValues">;
  /** Whether any value is true. */
  readonly boolOr: Reduction<boolean, boolean, "withoutValues">;
  /** The bits that are set in all the values. */
  readonly bitAnd: Aggregate<number | bigint, "sum">;
  /** The bits that are set in any value. */
  readonly bitOr: Aggregate<number | bigint, "sum">;
  /** The bits that are set in an odd number of values. */
  readonly bitXor: Aggregate<number | bigint, "sum">;
  /** The sum. An overflow is an error. */
  readonly sum: Aggregate<Numeric | Interval, "sum">;
  /** The mean. */
  readonly avg: Aggregate<Numeric | Interval, "mean">;
  /** The sum, or null if it overflows. */
  readonly trySum: Aggregate<Numeric | Interval, "sum", "sometimes">;
  /** The mean, or null if it overflows. */
  readonly tryAvg: Aggregate<Numeric | Interval, "mean", "sometimes">;
  /** The smallest value. */
  readonly min: Aggregate<Orderable, "same">;
  /** The largest value. */
  readonly max: Aggregate<Orderable, "same">;
  /** The value in a row with the smallest key. */
  readonly minBy: ExtremeBy;
  /** The value in a row with the largest key. */
  readonly maxBy: ExtremeBy;
  /** The most frequent value. Of several it is any, or with `deterministic` the smallest. */
  readonly mode: Aggregate<Orderable, "same", "withoutValues", [deterministic?: boolean]>;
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
  /** The value of any row or, with `ignoreNulls`, one that is not null. */
  readonly anyValue: Aggregate<unknown, "same", "withoutValues", [ignoreNulls?: boolean]>;
  /** The strings joined into one, in no fixed order. */
  readonly listagg: Reduction<Text, string, "withoutValues", [delimiter?: string]>;
  /** The values, as an array. */
  readonly collectList: Aggregate<unknown, "list", "never">;
  /** The different values, as an array in no fixed order. */
  readonly collectSet: Aggregate<Orderable, "list", "never">;
}
