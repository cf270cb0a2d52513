import type { ValueOf } from "../columns/typed.js";
import type { ByNumeric, Decimal, Numeric } from "../columns/values.js";
import type { Aggregable, Aggregate, Aggregated, ColumnOf } from "./signatures.js";

type Numbers = ColumnOf<Numeric>;

/** An aggregate of the rows in which neither column is null. */
type OfPairs<Nulls extends "withoutValues" | "sometimes" | "never"> = <
  Y extends Numbers,
  X extends Numbers,
>(
  y: Aggregable<Y>,
  x: Aggregable<X>,
) => Aggregated<Y | X, number, Nulls>;

type MeanOfPairs<Side extends "y" | "x"> = <Y extends Numbers, X extends Numbers>(
  y: Aggregable<Y>,
  x: Aggregable<X>,
) => Aggregated<
  Y | X,
  ByNumeric<ValueOf<{ y: Y; x: X }[Side]>, number, number, Decimal>,
  "withoutValues"
>;

type Fractions = number | readonly number[];

/** One `V` for a fraction, and an array for an array of them. */
type ForEach<Wanted, V> = Wanted extends number ? V : V[];

/** Aggregates that describe a distribution, or how two columns go together. They skip nulls. */
export interface StatisticFunctions {
  /** The middle value, or the mean of the two middle ones. */
  readonly median: Aggregate<Numeric, "number">;
  /**
   * The value at a fraction of the way through the sorted values, between two if need be.
   *
   * @example
   * flats.agg((c) => ({ quartiles: f.percentile(c.price, [0.25, 0.5, 0.75]) }));
   */
  readonly percentile: <Arg extends Numbers, Wanted extends Fractions>(
    column: Aggregable<Arg>,
    fraction: Wanted,
  ) => Aggregated<Arg, ForEach<Wanted, number>, "withoutValues">;
  /** The least value that at least this fraction of the values do not exceed. */
  readonly percentileDisc: Aggregate<Numeric, "number", "withoutValues", [fraction: number]>;
  /** One of the values, whose rank is off by at most 1 / `accuracy` (default 10,000) of the count. */
  readonly percentileApprox: <Arg extends ColumnOf<Numeric | Date>, Wanted extends Fractions>(
    column: Aggregable<Arg>,
    fraction: Wanted,
    accuracy?: number,
  ) => Aggregated<Arg, ForEach<Wanted, Exclude<ValueOf<Arg>, null>>, "withoutValues">;
  /** The population skewness, or null if the values are all the same. */
  readonly skewness: Aggregate<Numeric, "number", "sometimes">;
  /** The population excess kurtosis, or null if the values are all the same. */
  readonly kurtosis: Aggregate<Numeric, "number", "sometimes">;
  /** Pearson's correlation, or null for a single pair. A column that does not vary is an error. */
  readonly corr: OfPairs<"sometimes">;
  /** The sample covariance, which is null for fewer than two pairs. */
  readonly covarSamp: OfPairs<"sometimes">;
  /** The population covariance. */
  readonly covarPop: OfPairs<"withoutValues">;
  /** The number of pairs that have no null. */
  readonly regrCount: OfPairs<"never">;
  /** The mean of `x` over the pairs. */
  readonly regrAvgx: MeanOfPairs<"x">;
  /** The mean of `y` over the pairs. */
  readonly regrAvgy: MeanOfPairs<"y">;
  /** The slope of the least-squares line of `y` on `x`, or null if `x` does not vary. */
  readonly regrSlope: OfPairs<"sometimes">;
  /** The intercept of the least-squares line of `y` on `x`, or null if `x` does not vary. */
  readonly regrIntercept: OfPairs<"sometimes">;
  /** The squared correlation: null if `x` does not vary, or else 1 if `y` does not. */
  readonly regrR2: OfPairs<"sometimes">;
  /** The sum of the squared deviations of `x`. */
  readonly regrSxx: OfPairs<"withoutValues">;
  /** The sum of the squared deviations of `y`. */
  readonly regrSyy: OfPairs<"withoutValues">;
  /** The sum of the products of the deviations. */
  readonly regrSxy: OfPairs<"withoutValues">;
}
