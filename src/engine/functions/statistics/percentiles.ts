import { AnalysisError, UnsupportedError } from "../../errors/errors.js";
import type { Term } from "../../plan/term.js";
import type { Operand } from "../../sql/dialect.js";
import { bindAll } from "../../sql/duckdb/binding.js";
import { double } from "../../sql/duckdb/floating.js";
import { unlessNull } from "../../sql/duckdb/nested.js";
import { isInterval } from "../../types/coercion.js";
import { arrayOf, type DataType, isDateTime, types } from "../../types/data-type.js";
import { type CallSite, define, type FunctionEntry, type Param } from "../entry.js";
import * as param from "../params.js";

const kind = "aggregate";

const fractions: Param = param.value({
  expects: "a fraction or an array of fractions",
  accept: (type) =>
    type.kind === "array"
      ? param.double.accept(type.element) && arrayOf(types.double, type.containsNull)
      : param.double.accept(type),
});

/** The numbers that a term spells out, however they are converted. */
function numbersIn(term: Term): number[] {
  if (term.kind === "constant") return [term.value].flat().map((value) => Number(value ?? NaN));
  const isArray = term.kind === "application" && term.entry.name === "array";
  if (isArray || term.kind === "conversion") return term.args.flatMap(numbersIn);
  throw new AnalysisError({
    errorClass: "DATATYPE_MISMATCH.NON_FOLDABLE_INPUT",
    message: "A percentile's fraction must be a literal, or an array of literals.",
  });
}

/** One result for a fraction, and an array for several. */
function resultType([value, wanted]: readonly [Term, Term, ...unknown[]]): DataType {
  const all = numbersIn(wanted);
  if (all.length === 0 || !all.every((fraction) => fraction >= 0 && fraction <= 1)) {
    throw new AnalysisError({
      errorClass: "DATATYPE_MISMATCH.VALUE_OUT_OF_RANGE",
      message: `A percentile needs fractions from 0 to 1, but got [${all.join(", ")}].`,
    });
  }
  return wanted.type.kind === "array" ? arrayOf(value.type, false) : value.type;
}

const listOf = (numbers: readonly number[]): string => `[${numbers.map(double).join(", ")}]`;

/** The result for one fraction or for an array of them, given the SQL for each. */
const shaped = (wanted: Operand, found: string, results: readonly string[]): string =>
  wanted.type.kind === "array" ? unlessNull(found, `[${results.join(", ")}]`) : results.join();

function interpolated(value: Operand, wanted: Operand, call: CallSite): string {
  const all = numbersIn(wanted.term);
  const args = [`CAST(${value} AS DOUBLE)`, listOf(all)];
  const found = {
    between: call.aggregate("quantile_cont", args),
    nearest: call.aggregate("quantile_disc", args),
  };
  return bindAll(found, ({ between, nearest }) => {
    const results = all.map((_, i) => {
      const [mixed, exact] = [`${between}[${i + 1}]`, `${nearest}[${i + 1}]`];
      // Mixing a value with an equal neighbour can change its last digit.
      const result = `if(abs(${mixed} / ${exact} - 1) < 3e-16, ${exact}, ${mixed})`;
      return isInterval(value.type) ? `trunc(${result})` : result;
    });
    return shaped(wanted, between, results);
  });
}

/**
 * The value at the rank that is the fraction of the count, rounded up. DuckDB counts from the other
 * end, which can round to the rank before, so it is also asked for a slightly greater fraction.
 */
function ranked(value: Operand, wanted: Operand, call: CallSite): string {
  const all = numbersIn(wanted.term);
  const asked = all.flatMap((fraction) => [fraction, Math.min(1, fraction + 1e-15)]);
  const found = {
    values: call.aggregate("quantile_disc", [value, listOf(asked)]),
    n: call.aggregate("count", [value]),
  };
  return bindAll(found, ({ values, n }) => {
    const results = all.map((fraction, i) => {
      const rank = `${n} * ${double(fraction)}`;
      return `${values}[${2 * i + 1} + CAST(ceil(${rank}) > ${n} - floor(${n} - ${rank}) AS INTEGER)]`;
    });
    return shaped(wanted, values, results);
  });
}

export const percentileFunctions: readonly FunctionEntry[] = [
  define({
    name: "median",
    kind,
    summary: "The middle value, or the mean of the two middle ones.",
    params: [param.doubleOrInterval],
    returns: ([value]) => value.type,
    duckdb: ([value], call) => {
      const middle = call.aggregate("median", [`CAST(${value} AS DOUBLE)`]);
      return isInterval(value.type) ? `trunc(${middle})` : middle;
    },
    // Spark's median refuses a window that has an order.
    spark: ([value], call) => call.aggregate("percentile", [value, "0.5D"]),
  }),
  define({
    name: "percentile",
    kind,
    summary:
      "The value at a fraction of the way through the sorted values, between two if need be. " +
      "An array of fractions gives an array.",
    embeddedLimits: "A frequency other than 1 is not supported.",
    params: [param.doubleOrInterval, fractions, param.withDefault(param.long, 1)],
    returns: resultType,
    duckdb: ([value, wanted, { term: frequency }], call) => {
      if (frequency.kind !== "constant" || frequency.value !== 1) {
        throw new UnsupportedError({
          message: "percentile with a frequency runs only on a cluster.",
        });
      }
      return interpolated(value, wanted, call);
    },
  }),
  define({
    name: "percentile_disc",
    kind,
    summary: "The least value that at least a fraction of the values do not exceed.",
    params: [param.doubleOrInterval, param.value(param.double)],
    returns: resultType,
    display: ([value, fraction]) => `percentile_disc(${fraction}) WITHIN GROUP (ORDER BY ${value})`,
    duckdb: ([value, fraction], call) => ranked(value, fraction, call),
    spark: ([value, fraction], call) => {
      const over = call.clauses?.over;
      if (over === undefined || (over.order.length === 0 && over.frame === undefined)) {
        return call.aggregate(`percentile_disc(${fraction}) WITHIN GROUP `, [`ORDER BY ${value}`]);
      }
      // Spark's own refuses a window that has an order or a frame.
      const rank = `CAST(ceil(${call.aggregate("count", [value])} * ${fraction}) AS INT)`;
      return `try_element_at(sort_array(${call.aggregate("collect_list", [value])}), greatest(${rank}, 1))`;
    },
  }),
  define({
    name: "percentile_approx",
    aliases: ["approx_percentile"],
    kind,
    summary:
      "A value near a fraction of the way through the sorted values: off by at most " +
      "1 / `accuracy` of their number. An array of fractions gives an array.",
    embeddedLimits: "The result is exact, and a group's values are held in memory.",
    params: [
      {
        expects: "a number, a date, a timestamp or an interval",
        accept: (type) => (isDateTime(type) ? type : param.numericOrInterval.accept(type)),
      },
      fractions,
      param.withDefault(param.constant(param.integer), 10_000),
    ],
    returns: (args) => {
      if (numbersIn(args[2]).every((accuracy) => accuracy >= 1)) return resultType(args);
      throw new AnalysisError({
        errorClass: "DATATYPE_MISMATCH.VALUE_OUT_OF_RANGE",
        message: "The accuracy of percentile_approx must be at least 1.",
      });
    },
    duckdb: ([value, wanted], call) => ranked(value, wanted, call),
  }),
];
