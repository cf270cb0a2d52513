import { defined } from "../../errors/defined.js";
import { UnsupportedError } from "../../errors/errors.js";
import type { Operand } from "../../sql/dialect.js";
import { bindAll } from "../../sql/duckdb/binding.js";
import * as decimal from "../../sql/duckdb/decimal-arithmetic.js";
import { storageType } from "../../sql/duckdb/storage-type.js";
import { fail } from "../../sql/duckdb/text.js";
import { roomy, widthOf, wrapped } from "../../sql/duckdb/whole-numbers.js";
import { asDecimal, isInterval } from "../../types/coercion.js";
import { type DataType, isFloating, isIntegral, types } from "../../types/data-type.js";
import { arithmeticFunctions } from "../arithmetic.js";
import { type CallSite, define, type FunctionEntry, lowered } from "../entry.js";
import * as param from "../params.js";

const operator = (symbol: string): FunctionEntry =>
  defined(arithmeticFunctions.find(({ name }) => name === symbol));

const remainder = operator("%");

type Write = (a: Operand, b: Operand, call: CallSite) => string;

/** A function of two numbers that has an operator's types. */
const typedLike = (
  { unify, returns }: FunctionEntry,
  name: string,
  summary: string,
  duckdb: Write,
): FunctionEntry =>
  define({
    name,
    kind: "scalar",
    summary,
    params: [param.numeric, param.numeric],
    ...(unify && { unify }),
    returns,
    duckdb: ([a, b], call) => duckdb(a, b, call),
  });

/** An operator's form that gives null where it would fail. */
function attempt(symbol: string, name: string, summary: string, onNumbers: Write): FunctionEntry {
  const plain = operator(symbol);
  const refuse = (): never => {
    throw new UnsupportedError({
      message: `${name} of dates, timestamps or intervals runs only on a cluster. Use ${symbol}.`,
    });
  };
  const display = (args: readonly string[]): string => `${name}(${args.join(", ")})`;
  return {
    ...typedLike(plain, name, summary, onNumbers),
    nullable: true,
    ...(symbol !== "%" && { embeddedLimits: "Dates, timestamps and intervals are not supported." }),
    overload: (args) => {
      const onTimes = plain.overload?.(args);
      return (
        onTimes && {
          ...onTimes,
          name,
          nullable: true,
          display,
          fold: () => undefined,
          duckdb: refuse,
          spark: name,
        }
      );
    },
  };
}

const unlessOverflow = (
  symbol: string,
  name: string,
  what: string,
  on: decimal.Operation,
): FunctionEntry =>
  attempt(
    symbol,
    name,
    `The ${what} of two numbers, or null if it overflows.`,
    (a, b, { type }) => {
      if (type.kind === "decimal") return on(decimal.valueOf(a), decimal.valueOf(b), type, "NULL");
      if (isFloating(type)) return `${a} ${symbol} ${b}`;
      return `TRY_CAST(${roomy(`${a}`, type)} ${symbol} ${b} AS ${storageType(type)})`;
    },
  );

const unlessZero = (divisor: Operand, result: string): string =>
  `CASE WHEN ${divisor} != 0 THEN ${result} END`;

/** Spark adds the divisor to a negative remainder, and takes the remainder again. */
function positiveRemainder(a: Operand, b: Operand, call: CallSite): string {
  const { type } = call;
  const rest = `CAST(${lowered(remainder, [a, b], call)} AS ${storageType(type)})`;
  if (type.kind === "decimal") {
    const sum = decimal.add({ sql: rest, type }, decimal.valueOf(b), type);
    return `CASE WHEN ${rest} < 0 AND ${b} > 0 THEN ${sum} ELSE ${rest} END`;
  }
  // Java adds narrow numbers as integers, and lets the sum wrap around.
  const sum = isFloating(type)
    ? `(${rest} + ${b})`
    : wrapped(`${roomy(rest, type)} + ${b}`, widthOf(type) < 32 ? types.integer : type);
  return `CASE WHEN ${rest} < 0 THEN ${sum} % ${b} ELSE ${rest} END`;
}

function wholeQuotient(a: Operand, b: Operand): string {
  if (a.type.kind !== "decimal") return `CAST(${a} AS BIGINT) // ${b}`;
  const scale = Math.max(a.type.scale, asDecimal(b.type).scale);
  const tooLong = fail(
    "UNSUPPORTED_FEATURE",
    "div needs decimals that fit 38 digits at one scale.",
  );
  const unscaled = (value: Operand): string => {
    const zeros = "0".repeat(scale - asDecimal(value.type).scale);
    const digits = `replace(CAST(${value} AS VARCHAR), '.', '') || '${zeros}'`;
    return `if(${value} IS NULL, NULL, coalesce(TRY_CAST(${digits} AS HUGEINT), ${tooLong}))`;
  };
  return bindAll({ x: unscaled(a), y: unscaled(b) }, ({ x, y }) =>
    wrapped(`${x} // ${y}`, types.long),
  );
}

/** Spark has no `div` of floating-point numbers. */
const exact = (type: DataType): DataType | undefined =>
  type.kind === "decimal" || isIntegral(type) || isInterval(type) ? type : undefined;

export const operatorVariants: readonly FunctionEntry[] = [
  unlessOverflow("+", "try_add", "sum", decimal.add),
  unlessOverflow("-", "try_subtract", "difference", decimal.subtract),
  unlessOverflow("*", "try_multiply", "product", decimal.multiply),
  attempt(
    "/",
    "try_divide",
    "The quotient of two numbers, or null if the divisor is zero or it overflows.",
    (a, b, { type }) =>
      unlessZero(
        b,
        type.kind === "decimal"
          ? decimal.divide(decimal.valueOf(a), decimal.valueOf(b), type, "NULL")
          : `${a} / ${b}`,
      ),
  ),
  attempt(
    "%",
    "try_mod",
    "The remainder of a division, or null if the divisor is zero.",
    (a, b, call) => unlessZero(b, lowered(remainder, [a, b], call)),
  ),
  {
    ...typedLike(remainder, "mod", remainder.summary, (a, b, call) =>
      lowered(remainder, [a, b], call),
    ),
    internal: true,
  },
  typedLike(
    remainder,
    "pmod",
    "The remainder of a division, which is not negative if the divisor is positive.",
    positiveRemainder,
  ),
  define({
    name: "div",
    kind: "scalar",
    summary: "The quotient of two whole numbers, decimals or intervals, without its fraction.",
    embeddedLimits: "Two decimals must fit 38 digits at the greater of their scales.",
    internal: true,
    params: [
      { expects: "a whole number or a decimal", accept: exact },
      { expects: "a whole number or a decimal", accept: exact },
    ],
    unify: (args) => {
      const [a, b] = args;
      if (isInterval(a.type) && a.type.kind === b.type.kind) return [a.type, b.type];
      const isNull = a.type.kind === "null" && b.type.kind === "null";
      return isNull ? [types.long, types.long] : remainder.unify?.(args);
    },
    returns: ([a, b]) =>
      [a, b].some(({ type }) => type.kind === "bigint") ? types.bigint : types.long,
    display: ([a, b]) => `(${a} div ${b})`,
    duckdb: ([a, b]) => {
      const failure = fail("DIVIDE_BY_ZERO", "Division by zero. Test the divisor first.");
      return `CASE WHEN ${b} = 0 AND ${a} IS NOT NULL THEN ${failure} ELSE ${wholeQuotient(a, b)} END`;
    },
    spark: ([a, b]) => `(${a} div ${b})`,
  }),
];
