import type { Operand } from "../sql/dialect.js";
import { average } from "../sql/duckdb/decimal-arithmetic.js";
import { orderKey } from "../sql/duckdb/order-key.js";
import { storageType } from "../sql/duckdb/storage-type.js";
import { fail } from "../sql/duckdb/text.js";
import { asDecimal, isInterval, wholeDigits } from "../types/coercion.js";
import { arrayOf, type DataType, type DecimalType, isFloating, types } from "../types/data-type.js";
import { widened } from "./decimal-results.js";
import { type CallSite, define, type FunctionEntry, type Param } from "./entry.js";
import * as param from "./params.js";

const kind = "aggregate";
const NARROW_INTEGERS = new Set<DataType["kind"]>(["byte", "short", "integer"]);
const PAST_128_BITS = "A total of decimals that passes 128 bits is still an error.";

/** A filter for the rows in which none of these is null. */
export const present = (...values: readonly Operand[]): string | undefined =>
  values.flatMap((value) => (value.nullable ? [`${value} IS NOT NULL`] : [])).join(" AND ") ||
  undefined;

function sumTypeOf(type: DataType): DataType {
  if (type.kind === "decimal") return widened(type, 10, 0);
  if (isFloating(type)) return types.double;
  return type.kind === "bigint" || isInterval(type) ? type : types.long;
}

export function meanTypeOf(type: DataType): DataType {
  if (type.kind === "decimal") return widened(type, 4, 4);
  return isInterval(type) ? type : types.double;
}

const greatestDecimal = (type: DecimalType): string =>
  `${"9".repeat(wholeDigits(type))}.${"9".repeat(type.scale)}`;

/** DuckDB sums exact numbers in 128 bits, so the total is checked against Spark's narrower type. */
function checkedSum(value: Operand, call: CallSite, overflow?: string): string {
  const [total, type] = [call.aggregate("sum", [value]), sumTypeOf(value.type)];
  if (type.kind === "double") return total;
  // These overflow only past 2^32 rows, where the cast fails too. A guard is costly to plan.
  if (overflow === undefined && NARROW_INTEGERS.has(value.type.kind))
    return `CAST(${total} AS BIGINT)`;
  const errorClass = isInterval(type) ? "INTERVAL_ARITHMETIC_OVERFLOW" : "ARITHMETIC_OVERFLOW";
  const failure = overflow ?? fail(errorClass, "A sum is too large for its type.");
  const stored = storageType(type);
  const beyond =
    type.kind === "decimal"
      ? `abs(${total}) > CAST('${greatestDecimal(type)}' AS ${stored})`
      : `${total} IS NOT NULL AND TRY_CAST(${total} AS ${stored}) IS NULL`;
  return `CASE WHEN ${beyond} THEN ${failure} ELSE CAST(${total} AS ${stored}) END`;
}

/** `overflow` is the SQL for a mean or a total that does not fit. By default, that is an error. */
export function mean(value: Operand, call: CallSite, overflow?: string): string {
  if (isFloating(value.type)) return call.aggregate("avg", [value]);
  const count = call.aggregate("count", [value]);
  if (call.type.kind === "double") {
    return `(CAST(${call.aggregate("sum", [value])} AS DOUBLE) / ${count})`;
  }
  const total = { sql: checkedSum(value, call, overflow), type: asDecimal(sumTypeOf(value.type)) };
  return average(total, count, asDecimal(call.type), overflow);
}

const extreme = (name: "min" | "max", summary: string): FunctionEntry =>
  define({
    name,
    kind,
    summary,
    params: [param.orderable],
    returns: ([value]) => value.type,
    duckdb: ([value], call) => {
      const key = orderKey(`${value}`, value.type);
      return key === `${value}`
        ? call.aggregate(name, [value])
        : call.aggregate(`arg_${name}`, [value, key]);
    },
  });

/** DuckDB's variance fails on NaN and on infinities. Its covariance lets them through. */
const spread = (name: string, of: "samp" | "pop", root: boolean, summary: string): FunctionEntry =>
  define({
    name,
    kind,
    summary,
    params: [param.double],
    returns: types.double,
    ...(of === "samp" && { nullable: true }),
    duckdb: ([value], call) => {
      const variance = call.aggregate(`covar_${of}`, [value, value]);
      return root ? `sqrt(${variance})` : variance;
    },
  });

const end = (name: "first" | "last"): FunctionEntry =>
  define({
    name,
    kind,
    summary: `The ${name} value of a group, or with \`ignoreNulls\` the ${name} that is not null.`,
    params: [param.anything, param.withDefault(param.constant(param.boolean), false)],
    returns: ([value]) => value.type,
    display: ([value], calledAs) => `${calledAs}(${value})`,
    duckdb: ([value, { term }], call) => {
      const ignoreNulls = term.kind === "constant" && term.value === true;
      const filter = ignoreNulls ? present(value) : undefined;
      if (call.clauses?.over === undefined) return call.aggregate(name, [value], filter);
      // Over a window, DuckDB takes these names for window functions, which have no FILTER.
      if (call.clauses.filtered !== true) {
        return call.aggregate(name, [ignoreNulls ? `${value} IGNORE NULLS` : value]);
      }
      return name === "first"
        ? call.aggregate("arbitrary", [value], filter)
        : `(${call.aggregate("list", [value], filter)})[-1]`;
    },
  });

const collect = (name: string, of: Param, summary: string, finish: string): FunctionEntry =>
  define({
    name,
    kind,
    summary,
    params: [of],
    returns: ([value]) => arrayOf(value.type, false),
    nullable: false,
    duckdb: ([value], call) =>
      `coalesce(${finish}(${call.aggregate("list", [value], present(value))}), [])`,
  });

export const aggregateFunctions: readonly FunctionEntry[] = [
  define({
    name: "count_rows",
    kind,
    summary: "The number of rows.",
    internal: true,
    params: [],
    returns: types.long,
    nullable: false,
    display: () => "count(1)",
    duckdb: (_, call) => call.aggregate("count", ["1"]),
    spark: (_, call) => call.aggregate("count", ["1"]),
  }),
  define({
    name: "count",
    kind,
    summary: "The number of rows in which no argument is null.",
    params: [param.anything],
    rest: param.anything,
    returns: types.long,
    nullable: false,
    duckdb: (args, call) =>
      args.length === 1
        ? call.aggregate("count", args)
        : call.aggregate("count", [`row(${args.join(", ")})`], present(...args)),
  }),
  define({
    name: "sum",
    kind,
    summary: "The sum of the values that are not null.",
    params: [param.numericOrInterval],
    returns: ([value]) => sumTypeOf(value.type),
    duckdb: ([value], call) => checkedSum(value, call),
  }),
  define({
    name: "try_sum",
    kind,
    summary: "The sum of the values that are not null, or null if it overflows.",
    embeddedLimits: PAST_128_BITS,
    params: [param.numericOrInterval],
    returns: ([value]) => sumTypeOf(value.type),
    nullable: true,
    duckdb: ([value], call) => checkedSum(value, call, "NULL"),
  }),
  define({
    name: "avg",
    aliases: ["mean"],
    kind,
    summary: "The mean of the values that are not null.",
    params: [param.numericOrInterval],
    returns: ([value]) => meanTypeOf(value.type),
    duckdb: ([value], call) => mean(value, call),
  }),
  define({
    name: "try_avg",
    kind,
    summary: "The mean of the values that are not null, or null if it overflows.",
    embeddedLimits: PAST_128_BITS,
    params: [param.numericOrInterval],
    returns: ([value]) => meanTypeOf(value.type),
    nullable: true,
    duckdb: ([value], call) => mean(value, call, "NULL"),
  }),
  extreme("min", "The least value."),
  extreme("max", "The greatest value."),
  {
    ...spread("stddev", "samp", true, "The sample standard deviation, or null for a single value."),
    aliases: ["std", "stddev_samp"],
  },
  spread("stddev_pop", "pop", true, "The population standard deviation."),
  {
    ...spread("variance", "samp", false, "The sample variance, or null for a single value."),
    aliases: ["var_samp"],
  },
  spread("var_pop", "pop", false, "The population variance."),
  { ...end("first"), aliases: ["first_value"] },
  { ...end("last"), aliases: ["last_value"] },
  {
    ...end("first"),
    name: "any_value",
    summary: "Some value of a group, or with `ignoreNulls` one that is not null.",
  },
  {
    ...collect("collect_list", param.anything, "An array of the values that are not null.", ""),
    aliases: ["array_agg"],
    display: ([value]) => `collect_list(${String(value)})`,
  },
  collect(
    "collect_set",
    param.orderable,
    "An array of the distinct values that are not null, in no given order.",
    "list_distinct",
  ),
];
