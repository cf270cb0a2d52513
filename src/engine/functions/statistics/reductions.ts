import { AnalysisError } from "../../errors/errors.js";
import { orderKey } from "../../sql/duckdb/order-key.js";
import { types } from "../../types/data-type.js";
import { present } from "../aggregates.js";
import { define, type FunctionEntry } from "../entry.js";
import { bits } from "../math/bits.js";
import { literalNumber } from "../math/literal-number.js";
import * as param from "../params.js";

const kind = "aggregate";

/** Spark's sketch needs at least 16 registers. */
const MOST_DEVIATION = 0.39;

const logical = (name: string, aliases: readonly string[], summary: string): FunctionEntry =>
  define({
    name,
    aliases,
    kind,
    summary,
    params: [param.boolean],
    returns: types.boolean,
    duckdb: name,
  });

const bitwise = (name: string, where: string): FunctionEntry =>
  define({
    name,
    kind,
    summary: `The bits that are set in ${where} of the values that are not null.`,
    params: [bits],
    returns: ([value]) => value.type,
    duckdb: name,
  });

const extremeBy = (end: "min" | "max", which: string): FunctionEntry =>
  define({
    name: `${end}_by`,
    kind,
    summary: `The first argument, from a row in which the second is ${which} and not null.`,
    params: [param.anything, param.orderable],
    returns: ([value]) => value.type,
    duckdb: ([value, key], call) =>
      call.aggregate(`arg_${end}_null`, [value, orderKey(`${key}`, key.type)], present(key)),
  });

export const reductions: readonly FunctionEntry[] = [
  define({
    name: "count_if",
    kind,
    summary: "The number of rows in which a condition holds.",
    params: [param.boolean],
    returns: types.long,
    nullable: false,
    duckdb: ([test], call) => call.aggregate("count", [test], `${test}`),
  }),
  define({
    name: "approx_count_distinct",
    kind,
    summary: "About how many different values there are, within a relative standard deviation.",
    embeddedLimits: "The count is exact.",
    params: [param.anything, param.optional(param.constant(param.double))],
    returns: ([, deviation]) => {
      const size = deviation && literalNumber(deviation);
      if (size === undefined || (size > 0 && size <= MOST_DEVIATION)) return types.long;
      throw new AnalysisError({
        errorClass: "DATATYPE_MISMATCH.VALUE_OUT_OF_RANGE",
        message: `The deviation of approx_count_distinct must be above 0 and at most ${MOST_DEVIATION}, but is ${size}.`,
      });
    },
    nullable: false,
    display: ([value]) => `approx_count_distinct(${value})`,
    // DuckDB's own estimate can be off by a quarter.
    duckdb: ([value], call) =>
      call.aggregate("count", [call.clauses?.distinct === true ? value : `DISTINCT ${value}`]),
    // Spark takes only a bare literal, with no cast around it.
    spark: ([value, deviation], call) =>
      call.aggregate(
        "approx_count_distinct",
        deviation ? [value, `${literalNumber(deviation.term)}D`] : [value],
      ),
  }),
  logical("bool_and", ["every"], "Whether all the values that are not null are true."),
  logical("bool_or", ["any", "some"], "Whether any of the values that are not null is true."),
  bitwise("bit_and", "all"),
  bitwise("bit_or", "any"),
  bitwise("bit_xor", "an odd number"),
  extremeBy("max", "greatest"),
  extremeBy("min", "least"),
];
