import type { Term } from "../../plan/term.js";
import type { Operand } from "../../sql/dialect.js";
import { localOf, microsBetween, plusMicros, plusMonths } from "../../sql/duckdb/calendar.js";
import { castToString } from "../../sql/duckdb/cast-to-string.js";
import { asInterval, scaled, wide } from "../../sql/duckdb/interval-arithmetic.js";
import { fail } from "../../sql/duckdb/text.js";
import { commonType, isInterval } from "../../types/coercion.js";
import { type DataType, isDateTime, isIntegral, types } from "../../types/data-type.js";
import { DayTimeInterval, MICROS_PER, YearMonthInterval } from "../../types/interval.js";
import { define, type FunctionEntry } from "../entry.js";
import * as param from "../params.js";
import { operandTypes } from "../unify.js";

type Sign = "+" | "-";
type Pair = readonly [DataType, DataType];

const DAY = BigInt(MICROS_PER.days);

/** One meaning of an operator, for operands that are converted to `operands`. */
const meaning = (
  symbol: string,
  operands: Pair,
  returns: DataType,
  duckdb: (a: Operand, b: Operand) => string,
  more: Pick<FunctionEntry, "fold" | "spark"> = {},
): FunctionEntry => ({
  ...define({
    name: symbol,
    kind: "scalar",
    summary: "Arithmetic on dates, timestamps and intervals.",
    internal: true,
    params: [param.anything, param.anything],
    unify: () => operands,
    returns,
    display: ([a, b]) => `(${a} ${symbol} ${b})`,
    duckdb: ([a, b]) => duckdb(a, b),
    spark: ([a, b]) => `(${a} ${symbol} ${b})`,
  }),
  ...more,
});

/** The days of a constant interval that has no hours or less: Spark's `INTERVAL '3' DAY`. */
function wholeDays(term: Term): bigint | undefined {
  if (term.kind !== "constant" || !(term.value instanceof DayTimeInterval)) return undefined;
  const { microseconds } = term.value;
  return microseconds % DAY === 0n ? microseconds / DAY : undefined;
}

/** A time moved by an amount, which is the left operand if `swapped`. */
function shift(sign: Sign, time: DataType, by: Term, swapped: boolean): FunctionEntry | undefined {
  const inOrder = <T>(a: T, b: T): [T, T] => (swapped ? [b, a] : [a, b]);
  const moved = (
    operands: Pair,
    write: (value: string, amount: string) => string,
    more?: Pick<FunctionEntry, "spark">,
  ): FunctionEntry => {
    const duckdb = (a: Operand, b: Operand): string => {
      const [value, amount] = inOrder(a, b);
      return write(`${value}`, sign === "+" ? `${amount}` : `(- ${amount})`);
    };
    return meaning(sign, inOrder(...operands), operands[0], duckdb, more);
  };

  if (by.type.kind === "yearMonthInterval") {
    if (!isDateTime(time)) return undefined;
    return moved([time, by.type], (value, months) => plusMonths(value, time, months));
  }
  if (isIntegral(by.type)) {
    if (time.kind !== "date") return undefined;
    return moved([time, types.integer], (date, days) => `${date} + ${days}`);
  }
  if (by.type.kind !== "dayTimeInterval" && by.type.kind !== "null") return undefined;
  const days = time.kind === "date" ? wholeDays(by) : undefined;
  if (days !== undefined) {
    const write = (date: unknown): string => `(${String(date)} ${sign} (${days}))`;
    return moved([time, by.type], write, { spark: ([a, b]) => write(inOrder(a, b)[0]) });
  }
  const start = time.kind === "timestampNtz" ? time : types.timestamp;
  const entry = moved([start, types.dayTimeInterval], (value, micros) =>
    plusMicros(value, start, micros),
  );
  return time.kind === "string" ? asText(entry) : entry;
}

/** Spark reads a string beside an interval as a timestamp, and gives the result as a string. */
function asText(entry: FunctionEntry): FunctionEntry {
  const { duckdb } = entry;
  if (typeof duckdb !== "function") return entry;
  return {
    ...entry,
    returns: types.string,
    duckdb: (args, call) => castToString(duckdb(args, call), types.timestamp),
  };
}

/** The difference of what the clocks show, so a day is 24 hours however long it lasted. */
const difference = (type: DataType): FunctionEntry =>
  meaning("-", [type, type], types.dayTimeInterval, (end, start) =>
    microsBetween(localOf(`${start}`, type), localOf(`${end}`, type)),
  );

const sizeOf = (interval: unknown): bigint =>
  interval instanceof YearMonthInterval
    ? BigInt(interval.months)
    : (interval as DayTimeInterval).microseconds;

/** Computes with constant intervals, so that a sum of whole days still counts as whole days. */
const folding =
  (compute: (...sizes: bigint[]) => bigint): NonNullable<FunctionEntry["fold"]> =>
  (values, { kind }) => {
    if (values.includes(null)) return null;
    const size = compute(...values.map(sizeOf));
    if (BigInt.asIntN(kind === "dayTimeInterval" ? 64 : 32, size) !== size) return undefined;
    return kind === "dayTimeInterval"
      ? new DayTimeInterval(size)
      : new YearMonthInterval(Number(size));
  };

const intervalSum = (sign: Sign, type: DataType): FunctionEntry =>
  meaning(sign, [type, type], type, (a, b) => asInterval(`${wide(a)} ${sign} ${b}`, type, [a, b]), {
    fold: folding((a, b) => (sign === "+" ? a + b : a - b)),
  });

const isTemporal = ({ type }: Term): boolean => isDateTime(type) || isInterval(type);
const isTime = (type: DataType): boolean => isDateTime(type) || type.kind === "string";

/** What `+` or `-` means beside a date, a timestamp or an interval. */
export function temporalSum(sign: Sign, args: readonly Term[]): FunctionEntry | undefined {
  const [a, b] = args;
  if (a === undefined || b === undefined || !args.some(isTemporal)) return undefined;
  const common = commonType(operandTypes(args));
  if (common !== undefined && isInterval(common)) return intervalSum(sign, common);
  if (common !== undefined && sign === "-") return difference(common);
  if (isTime(a.type)) return shift(sign, a.type, b, false);
  return sign === "+" && isTime(b.type) ? shift(sign, b.type, a, true) : undefined;
}

/** What `*` or `/` means beside an interval. */
export function intervalProduct(
  symbol: "*" | "/",
  args: readonly Term[],
): FunctionEntry | undefined {
  const [a, b] = args.map((arg) => arg.type);
  if (a === undefined || b === undefined) return undefined;
  const [left, right] = [param.numeric.accept(a), param.numeric.accept(b)];
  if (symbol === "*" && left !== undefined && isInterval(b)) {
    return meaning(symbol, [left, b], b, (factor, interval) => scaled(interval, symbol, factor));
  }
  if (right === undefined || !isInterval(a)) return undefined;
  return meaning(symbol, [a, right], a, (interval, factor) => {
    const result = scaled(interval, symbol, factor);
    if (symbol === "*") return result;
    const failure = fail(
      "INTERVAL_DIVIDED_BY_ZERO",
      "An interval was divided by zero. Test the divisor first, with f.when.",
    );
    return `CASE WHEN ${factor} = 0 AND ${interval} IS NOT NULL THEN ${failure} ELSE ${result} END`;
  });
}

/** The overload of a function of one number, such as `abs`, that does the same to an interval. */
function onInterval(
  name: "negative" | "abs",
  sql: (size: string) => string,
  compute: (size: bigint) => bigint,
): NonNullable<FunctionEntry["overload"]> {
  const entry = define({
    name,
    kind: "scalar",
    summary: "An interval with another sign.",
    params: [param.anything],
    returns: ([interval]) => interval.type,
    fold: folding(compute),
    duckdb: ([interval]) => asInterval(sql(wide(interval)), interval.type, [interval]),
  });
  return ([arg]) => (arg !== undefined && isInterval(arg.type) ? entry : undefined);
}

export const negativeInterval = onInterval(
  "negative",
  (size) => `(- ${size})`,
  (size) => -size,
);

export const absoluteInterval = onInterval(
  "abs",
  (size) => `abs(${size})`,
  (size) => (size < 0n ? -size : size),
);
