import { mayFail } from "../plan/may-fail.js";
import type { Term } from "../plan/term.js";
import type { Operand } from "../sql/dialect.js";
import { orderKeys } from "../sql/duckdb/order-key.js";
import { commonType } from "../types/coercion.js";
import { type DataType, types } from "../types/data-type.js";
import { define, type FunctionEntry } from "./entry.js";
import * as param from "./params.js";
import { allAlike, operandTypes } from "./unify.js";

const predicate = {
  kind: "scalar",
  internal: true,
  neverFails: true,
  returns: types.boolean,
} as const;
const compared = param.value(param.orderable);

function unifySides(args: readonly Term[]): DataType[] | undefined {
  const type = commonType(operandTypes(args));
  return type && [type, type];
}

const comparison = (name: string, relation: string, inDuckdb = name): FunctionEntry =>
  define({
    ...predicate,
    name,
    summary: `Whether one value ${relation}.`,
    params: [compared, compared],
    unify: unifySides,
    ...(name === "<=>" && { nullable: false }),
    display: ([a, b]) => (name === "!=" ? `(NOT (${a} = ${b}))` : `(${a} ${name} ${b})`),
    duckdb: (sides) => `(${orderKeys(sides).join(` ${inDuckdb} `)})`,
    spark: ([a, b]) => `(${a} ${name} ${b})`,
  });

/** Spark skips the right side once the left is `decisive`, so the left can guard against errors. */
const connective = (word: string, decisive: boolean, summary: string): FunctionEntry =>
  define({
    ...predicate,
    name: word.toLowerCase(),
    summary,
    params: [param.boolean, param.boolean],
    display: ([a, b]) => `(${a} ${word} ${b})`,
    duckdb: ([a, b]) => {
      if (!mayFail(b.term)) return `(${a} ${word} ${b})`;
      const otherwise = a.nullable ? `${a} ${word} ${b}` : `${b}`;
      return `CASE WHEN ${decisive ? a : `NOT ${a}`} THEN ${String(decisive)} ELSE ${otherwise} END`;
    },
    spark: ([a, b]) => `(${a} ${word} ${b})`,
  });

function nullTest(name: string, test: string, summary: string): FunctionEntry {
  const write = ([value]: readonly [Operand | string, ...unknown[]]): string =>
    `(${value} ${test})`;
  const params = [param.anything] as const;
  return define({
    ...predicate,
    name,
    summary,
    params,
    nullable: false,
    display: write,
    duckdb: write,
  });
}

const membership = ([value, ...options]: readonly (Operand | string)[]): string =>
  `(${String(value)} IN (${options.join(", ")}))`;

export const predicateFunctions: readonly FunctionEntry[] = [
  comparison("=", "equals another"),
  comparison("!=", "differs from another"),
  comparison("<", "is less than another"),
  comparison("<=", "is at most another"),
  comparison(">", "is greater than another"),
  comparison(">=", "is at least another"),
  comparison("<=>", "equals another, or both are null", "IS NOT DISTINCT FROM"),
  connective("AND", false, "Whether both conditions hold."),
  connective("OR", true, "Whether either condition holds."),
  define({
    ...predicate,
    name: "not",
    summary: "The opposite of a condition.",
    params: [param.boolean],
    display: ([value]) => `(NOT ${value})`,
    duckdb: ([value]) => `(NOT ${value})`,
    spark: ([value]) => `(NOT ${value})`,
  }),
  nullTest("isnull", "IS NULL", "Whether a value is null."),
  nullTest("isnotnull", "IS NOT NULL", "Whether a value is not null."),
  define({
    ...predicate,
    name: "in",
    summary: "Whether a value equals any of the others.",
    params: [param.orderable],
    rest: compared,
    unify: allAlike,
    display: membership,
    duckdb: (args) => (args.length > 1 ? membership(orderKeys(args)) : "false"),
    spark: (args) => (args.length > 1 ? membership(args) : "false"),
  }),
  define({
    ...predicate,
    name: "isnan",
    summary: "Whether a number is NaN. Null is not.",
    internal: false,
    params: [param.floating],
    nullable: false,
    duckdb: ([value]) => `coalesce(isnan(${value}), false)`,
  }),
  define({
    ...predicate,
    name: "is_finite",
    summary: "Whether a number is neither NaN nor infinite.",
    params: [param.floating],
    duckdb: "isfinite",
    // Spark orders NaN above infinity.
    spark: ([value]) => `(abs(${value}) < CAST('Infinity' AS DOUBLE))`,
  }),
];
