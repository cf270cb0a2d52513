import { UnsupportedError } from "../../errors/errors.js";
import type { Operand } from "../../sql/dialect.js";
import { bind, mapList } from "../../sql/duckdb/binding.js";
import { fail } from "../../sql/duckdb/text.js";
import { types } from "../../types/data-type.js";
import { mean, meanTypeOf, present } from "../aggregates.js";
import { type CallSite, define, type FunctionEntry } from "../entry.js";
import * as param from "../params.js";

const kind = "aggregate";
const NO_DISTINCT = "`DISTINCT` is not supported.";

/** The same call, over the rows that have both values. */
function overPairs(name: string, y: Operand, x: Operand, call: CallSite): CallSite {
  // An aggregate of one value would drop the rows that differ only in the other.
  if (call.clauses?.distinct === true) {
    throw new UnsupportedError({ message: `${name} with DISTINCT runs only on a cluster.` });
  }
  return { ...call, aggregate: (of, args) => call.aggregate(of, args, present(y, x)) };
}

/** The count, the means, and the mean products of deviations. */
type Moments = Record<"n" | "y" | "x" | "yy" | "xx" | "xy", string>;

/** DuckDB's own versions fail on NaN and on infinities. Its covariance lets them through. */
const ofPairs = (
  name: string,
  summary: string,
  nulls: "withoutValues" | "sometimes",
  write: (moments: Moments) => string,
): FunctionEntry =>
  define({
    name,
    kind,
    summary,
    embeddedLimits: NO_DISTINCT,
    params: [param.double, param.double],
    returns: types.double,
    ...(nulls === "sometimes" && { nullable: true }),
    duckdb: ([y, x], call) => {
      const pairs = overPairs(name, y, x, call);
      return write({
        n: pairs.aggregate("count", [x]),
        y: pairs.aggregate("avg", [y]),
        x: pairs.aggregate("avg", [x]),
        yy: pairs.aggregate("covar_pop", [y, y]),
        xx: pairs.aggregate("covar_pop", [x, x]),
        xy: pairs.aggregate("covar_pop", [x, y]),
      });
    },
  });

const covariance = (name: string, summary: string): FunctionEntry =>
  define({
    name,
    kind,
    summary,
    params: [param.double, param.double],
    returns: types.double,
    duckdb: name,
  });

const pairMean = (side: "y" | "x"): FunctionEntry => {
  const [name, pick] = [`regr_avg${side}`, <T>(y: T, x: T): T => (side === "y" ? y : x)];
  return define({
    name,
    kind,
    summary: `The mean of \`${side}\` over the pairs of \`y\` and \`x\` that have no null.`,
    embeddedLimits: NO_DISTINCT,
    params: [param.numeric, param.numeric],
    returns: ([y, x]) => meanTypeOf(pick(y, x).type),
    duckdb: ([y, x], call) => mean(pick(y, x), overPairs(name, y, x, call)),
  });
};

/**
 * DuckDB's own versions sum raw powers, which leaves no digits for values far from zero, so the
 * deviations are listed. They are measured from a value first, so that equal values have none.
 */
const shape = (name: string, summary: string, power: number, less: number): FunctionEntry =>
  define({
    name,
    kind,
    summary: `${summary}, or null if the values are all the same.`,
    embeddedLimits: "A group's values are held in memory, and over a window once for each row.",
    params: [param.double],
    returns: types.double,
    nullable: true,
    duckdb: ([value], call) => {
      const minus = (list: string, origin: string): string =>
        bind(origin, (from) => mapList(list, (each) => `${each} - ${from}`));
      const moment = (list: string, order: number): string =>
        `list_avg(${mapList(list, (each) => Array<string>(order).fill(each).join(" * "))})`;
      const values = call.aggregate("list", [value], present(value));
      const deviations = bind(
        bind(values, (list) => minus(list, `${list}[1]`)),
        (list) => minus(list, `list_avg(${list})`),
      );
      return bind(
        deviations,
        (list) =>
          `${moment(list, power)} / pow(nullif(${moment(list, 2)}, 0), ${power / 2}) - ${less}`,
      );
    },
  });

const NO_SPREAD = fail(
  "DIVIDE_BY_ZERO",
  "There is no correlation with values that are all the same.",
);
const LINE = "the least-squares line of `y` on `x`, or null if `x` does not vary.";

export const momentFunctions: readonly FunctionEntry[] = [
  ofPairs(
    "corr",
    "Pearson's correlation, or null for a single pair. A side that does not vary is an error.",
    "sometimes",
    ({ n, xx, yy, xy }) =>
      `CASE WHEN ${n} < 2 THEN NULL WHEN ${xx} * ${yy} = 0 THEN ${NO_SPREAD} ELSE ${xy} / sqrt(${xx} * ${yy}) END`,
  ),
  {
    ...covariance("covar_samp", "The sample covariance, or null for a single pair."),
    nullable: true,
  },
  covariance("covar_pop", "The population covariance."),
  shape("skewness", "The population skewness", 3, 0),
  shape("kurtosis", "The population kurtosis in excess of the normal distribution's", 4, 3),
  define({
    name: "regr_count",
    kind,
    summary: "The number of pairs of `y` and `x` that have no null.",
    params: [param.numeric, param.numeric],
    returns: types.long,
    nullable: false,
    duckdb: ([y, x], call) => call.aggregate("count", [`row(${y}, ${x})`], present(y, x)),
  }),
  pairMean("x"),
  pairMean("y"),
  ofPairs(
    "regr_slope",
    `The slope of ${LINE}`,
    "sometimes",
    ({ xx, xy }) => `${xy} / nullif(${xx}, 0)`,
  ),
  ofPairs(
    "regr_intercept",
    `The intercept of ${LINE}`,
    "sometimes",
    ({ x, y, xx, xy }) => `${y} - ${xy} / nullif(${xx}, 0) * ${x}`,
  ),
  ofPairs(
    "regr_r2",
    "The squared correlation of `y` and `x`: null if `x` does not vary, or else 1 if `y` does not.",
    "sometimes",
    ({ xx, yy, xy }) =>
      `CASE WHEN ${xx} = 0 THEN NULL WHEN ${yy} = 0 THEN 1 ELSE pow(${xy} / sqrt(${xx} * ${yy}), 2) END`,
  ),
  ofPairs(
    "regr_sxx",
    "The sum of the squared deviations of `x`, over the pairs of `y` and `x`.",
    "withoutValues",
    ({ n, xx }) => `${n} * ${xx}`,
  ),
  ofPairs(
    "regr_syy",
    "The sum of the squared deviations of `y`, over the pairs of `y` and `x`.",
    "withoutValues",
    ({ n, yy }) => `${n} * ${yy}`,
  ),
  ofPairs(
    "regr_sxy",
    "The sum of the products of the deviations of `y` and `x`.",
    "withoutValues",
    ({ n, xy }) => `${n} * ${xy}`,
  ),
];
