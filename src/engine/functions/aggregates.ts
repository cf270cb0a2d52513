import type { Operand } from "../sql/dialect.js";
import { average } from "../sql/duckdb/decimal-arithmetic.js";
import { orderKey } from "../sql/duckdb/order-key.js";
import { storageType } from "../sql/duckdb/storage-type.js";
import { fail } from "../sql/duckdb/text.js";
import { asDecimal, wholeDigits } from "../types/coercion.js";
import { arrayOf, type DataType, type DecimalType, isFloating, types } from "../types/data-type.js";
import { widened } from "./decimal-results.js";
import { type CallSite, define, type FunctionEntry, type Param } from "./entry.js";
import * as param from "./params.js";

const kind = "aggregate";

const present = (...values: readonly Operand[]): string | undefined =>
  values.flatMap((value) => (value.nullable ? [`${value} IS NOT NULL`] : [])).join(" AND ") ||
  undefined;

function sumTypeOf(type: DataType): DataType {
  if (type.kind === "decimal") return widened(type, 10, 0);
  if (isFloating(type)) return types.double;
  return type.kind === "bigint" ? type : types.long;
}

const greatestDecimal = (type: DecimalType): string =>
  `${"9".repeat(wholeDigits(type))}.${"9".repeat(type.scale)}`;

/** DuckDB sums exact numbers in 128 bits, so the total is checked against Spark's narrower type. */
function checkedSum(value: Operand, call: CallSite): string {
  const [total, type] = [call.aggregate("sum", [value]), sumTypeOf(value.type)];
  if (type.kind === "double") return total;
  const failure = fail("ARITHMETIC_OVERFLOW", "A sum is too large for its type.");
  const stored = storageType(type);
  const beyond =
    type.kind === "decimal"
      ? `abs(${total}) > CAST('${greatestDecimal(type)}' AS ${stored})`
      : `${total} NOT BETWEEN -9223372036854775808 AND 9223372036854775807`;
  return `CASE WHEN ${beyond} THEN ${failure} ELSE CAST(${total} AS ${stored}) END`;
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
    display: ([value]) => `${name}(${value})`,
    duckdb: ([value, { term }], call) => {
      const ignoreNulls = term.kind === "constant" && term.value === true;
      return call.aggregate(name, [value], ignoreNulls ? present(value) : undefined);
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
    params: [param.numeric],
    returns: ([value]) => sumTypeOf(value.type),
    duckdb: ([value], call) => checkedSum(value, call),
  }),
  define({
    name: "avg",
    kind,
    summary: "The mean of the values that are not null.",
    params: [param.numeric],
    returns: ([{ type }]) => (type.kind === "decimal" ? widened(type, 4, 4) : types.double),
    duckdb: ([value], call) => {
      const count = call.aggregate("count", [value]);
      if (call.type.kind !== "decimal") {
        return `(CAST(${call.aggregate("sum", [value])} AS DOUBLE) / ${count})`;
      }
      const total = { sql: checkedSum(value, call), type: asDecimal(sumTypeOf(value.type)) };
      return average(total, count, call.type);
    },
  }),
  extreme("min", "The least value."),
  extreme("max", "The greatest value."),
  spread("stddev", "samp", true, "The sample standard deviation, or null for a single value."),
  spread("stddev_pop", "pop", true, "The population standard deviation."),
  spread("variance", "samp", false, "The sample variance, or null for a single value."),
  spread("var_pop", "pop", false, "The population variance."),
  end("first"),
  end("last"),
  collect("collect_list", param.anything, "An array of the values that are not null.", ""),
  collect(
    "collect_set",
    param.orderable,
    "An array of the distinct values that are not null, in no given order.",
    "list_distinct",
  ),
];
