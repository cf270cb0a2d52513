import { AnalysisError } from "../errors/errors.js";
import type { Term } from "../plan/term.js";
import type { Operand } from "../sql/dialect.js";
import { isAtomic } from "../types/coercion.js";
import { type DataType, types } from "../types/data-type.js";
import { define, type FunctionEntry } from "./entry.js";
import * as param from "./params.js";
import { unifyTerms } from "./unify.js";

const kind = "window";

const wholeLiteral = param.constant(param.integer);

function requireCount(name: string, count: Term, least: number): void {
  if (count.kind === "constant" && typeof count.value === "number" && count.value >= least) return;
  throw new AnalysisError({
    errorClass: "DATATYPE_MISMATCH.VALUE_OUT_OF_RANGE",
    message: `In ${name}: the count must be a 32-bit whole number${least > 0 ? ` from ${least} up` : ""}.`,
  });
}

const ranking = (name: string, returns: DataType, summary: string): FunctionEntry =>
  define({
    name,
    kind,
    summary,
    params: [],
    // Spark's SQL lets the ranks repeat their sort keys as arguments, and ignores them.
    ...(name.endsWith("rank") && { rest: param.anything }),
    returns,
    nullable: false,
    neverFails: true,
    display: () => `${name === "row_number" || name === "cume_dist" ? name : name.toUpperCase()}()`,
    duckdb: (_, call) => call.aggregate(name, []),
    spark: (_, call) => call.aggregate(name, []),
  });

/** As in Spark, a default takes the column's type. A nested one may also add nulls to it. */
function typeWithDefault(value: Term, fallback: Term): DataType | undefined {
  const common = unifyTerms([value, fallback]);
  return value.type.kind === "null" || !isAtomic(value.type) ? common : common && value.type;
}

const offset = (name: "lag" | "lead", direction: string): FunctionEntry =>
  define({
    name,
    kind,
    summary: `The value \`offset\` rows ${direction} the current one, or a default if there is no such row.`,
    params: [
      param.anything,
      param.withDefault(wholeLiteral, 1),
      param.optional(param.value(param.anything)),
    ],
    unify([value, rows, fallback]) {
      if (fallback === undefined) return [];
      const type = typeWithDefault(value, fallback);
      return type && [type, rows.type, type];
    },
    returns([value, rows]) {
      requireCount(name, rows, -Infinity);
      return value.type;
    },
    nullable: ([value, , fallback]) => value.nullable || (fallback?.nullable ?? true),
    display: ([value, rows, fallback = "NULL"]) => `${name}(${value}, ${rows}, ${fallback})`,
    duckdb: name,
  });

/** Spark's own `grouping_id` wants the keys in the order of the grouping sets. */
const groupingBits = (keys: readonly Operand[]): string =>
  keys.reduce((bits, key) => `(${bits} * 2 + grouping(${key}))`, "CAST(0 AS BIGINT)");

export const windowFunctions: readonly FunctionEntry[] = [
  ranking("row_number", types.integer, "The row's position in its partition, from 1."),
  ranking("rank", types.integer, "The row's rank, from 1, with gaps after ties."),
  ranking("dense_rank", types.integer, "The row's rank, from 1, with no gaps after ties."),
  ranking("percent_rank", types.double, "The row's rank, scaled to run from 0 to 1."),
  ranking("cume_dist", types.double, "The share of rows that precede this one or tie with it."),
  define({
    name: "ntile",
    kind,
    summary: "The row's bucket, from 1, when its partition is cut into nearly equal buckets.",
    params: [param.withDefault(wholeLiteral, 1)],
    returns([buckets]) {
      requireCount("ntile", buckets, 1);
      return types.integer;
    },
    nullable: false,
    duckdb: "ntile",
  }),
  offset("lag", "before"),
  offset("lead", "after"),
  define({
    name: "nth_value",
    kind,
    summary: "The value of the frame's nth row, from 1, or null if it has fewer rows.",
    takesFrame: true,
    params: [param.anything, wholeLiteral],
    returns([value, n]) {
      requireCount("nth_value", n, 1);
      return value.type;
    },
    nullable: true,
    duckdb: "nth_value",
  }),
  define({
    name: "grouping",
    kind: "aggregate",
    summary: "In a rollup or a cube, 1 on the rows that total over a key, and 0 on the others.",
    params: [param.anything],
    returns: types.byte,
    nullable: false,
    duckdb: "grouping",
  }),
  define({
    name: "grouping_id",
    kind: "aggregate",
    summary: "In a rollup or a cube, the `grouping` of each key as the bits of a number.",
    params: [],
    rest: param.anything,
    returns: types.long,
    nullable: false,
    duckdb: groupingBits,
    spark: groupingBits,
  }),
];
