import type { Term } from "../plan/term.js";
import type { Operand } from "../sql/dialect.js";
import * as decimal from "../sql/duckdb/decimal-arithmetic.js";
import { fail } from "../sql/duckdb/text.js";
import { asDecimal, commonType } from "../types/coercion.js";
import { type DataType, isIntegral, isNumeric, types } from "../types/data-type.js";
import { intervalProduct, negativeInterval, temporalSum } from "./dates/date-operators.js";
import * as results from "./decimal-results.js";
import { define, type FunctionEntry } from "./entry.js";
import * as param from "./params.js";
import { operandTypes } from "./unify.js";

/** Decimals each keep their own precision and scale. Other numbers meet in one type. */
function unifyNumbers(args: readonly Term[]): DataType[] | undefined {
  const given = operandTypes(args);
  const common = commonType(given);
  if (common?.kind === "null") return given.map(() => types.double);
  if (common === undefined || !isNumeric(common)) return undefined;
  if (common.kind !== "decimal") return given.map(() => common);
  return given.map((type) => (type.kind === "null" ? common : asDecimal(type)));
}

interface Operator {
  readonly symbol: string;
  readonly summary: string;
  readonly unify?: typeof unifyNumbers;
  readonly decimalType: results.DecimalRule;
  readonly onDecimals: decimal.Operation;
  readonly onOthers?: (a: Operand, b: Operand) => string;
  /** The class of the error for a right side of zero, if that is one. */
  readonly byZero?: string;
  /** What it means beside a date, a timestamp or an interval. */
  readonly onTimes?: NonNullable<FunctionEntry["overload"]>;
}

const operand = param.value(param.numeric);

const knownNumber = ({ term }: Operand): number | undefined =>
  term.kind === "constant" && term.value !== null ? Number(term.value) : undefined;

function guardZero(a: Operand, b: Operand, errorClass: string, result: string): string {
  if ((knownNumber(b) ?? 0) !== 0) return result;
  const failure = fail(errorClass, "Division by zero. Test the divisor first, with f.when.");
  // A null dividend gives null, whatever the divisor.
  const zero = a.nullable ? `${b} = 0 AND ${a} IS NOT NULL` : `${b} = 0`;
  return `CASE WHEN ${zero} THEN ${failure} ELSE ${result} END`;
}

function operator(spec: Operator): FunctionEntry {
  const infix = (a: Operand | string, b: Operand | string): string => `(${a} ${spec.symbol} ${b})`;
  return define({
    name: spec.symbol,
    kind: "scalar",
    summary: spec.summary,
    internal: true,
    params: [operand, operand],
    overload: (args) => spec.onTimes?.(args),
    unify: spec.unify ?? unifyNumbers,
    returns: ([{ type: a }, { type: b }]) =>
      a.kind === "decimal" ? spec.decimalType(a, asDecimal(b)) : a,
    display: ([a, b]) => infix(a, b),
    duckdb: ([a, b], { type }) => {
      const result =
        type.kind === "decimal"
          ? spec.onDecimals(decimal.valueOf(a), decimal.valueOf(b), type)
          : (spec.onOthers ?? infix)(a, b);
      return spec.byZero === undefined ? result : guardZero(a, b, spec.byZero, result);
    },
    spark: ([a, b]) => infix(a, b),
  });
}

export const arithmeticFunctions: readonly FunctionEntry[] = [
  operator({
    symbol: "+",
    summary: "The sum of two numbers.",
    decimalType: results.sumType,
    onDecimals: decimal.add,
    onTimes: (args) => temporalSum("+", args),
  }),
  operator({
    symbol: "-",
    summary: "The difference of two numbers.",
    decimalType: results.sumType,
    onDecimals: decimal.subtract,
    onTimes: (args) => temporalSum("-", args),
  }),
  operator({
    symbol: "*",
    summary: "The product of two numbers.",
    decimalType: results.productType,
    onDecimals: decimal.multiply,
    onTimes: (args) => intervalProduct("*", args),
  }),
  operator({
    symbol: "/",
    summary: "The quotient of two numbers, with its fraction.",
    unify: (args) =>
      unifyNumbers(args)?.map((type) => (type.kind === "decimal" ? type : types.double)),
    decimalType: results.quotientType,
    onDecimals: decimal.divide,
    onTimes: (args) => intervalProduct("/", args),
    byZero: "DIVIDE_BY_ZERO",
  }),
  operator({
    symbol: "%",
    summary: "The remainder of a division, with the sign of the dividend.",
    decimalType: results.remainderType,
    onDecimals: decimal.remainder,
    // DuckDB reports an overflow for the least integer modulo -1.
    onOthers: (a, b) =>
      isIntegral(a.type) && (knownNumber(b) ?? -1) === -1
        ? `(${a} % CASE WHEN ${b} = -1 THEN 1 ELSE ${b} END)`
        : `(${a} % ${b})`,
    byZero: "REMAINDER_BY_ZERO",
  }),
  define({
    name: "negative",
    kind: "scalar",
    summary: "A number with its sign changed.",
    internal: true,
    params: [param.numericOrInterval],
    overload: negativeInterval,
    returns: ([value]) => value.type,
    display: ([value]) => `(- ${value})`,
    duckdb: ([value]) => `(- ${value})`,
  }),
];
