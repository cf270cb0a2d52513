import { asDecimal, wholeDigits } from "../../types/coercion.js";
import { decimalOf, type DecimalType, MAX_DECIMAL_PRECISION } from "../../types/data-type.js";
import { typeName } from "../../types/type-name.js";
import type { Operand } from "../dialect.js";
import { bind, bindAll, iterate } from "./binding.js";
import { storageType } from "./storage-type.js";
import { fail } from "./text.js";

// Spark computes exactly and rounds half up, once. Where DuckDB's 38 digits may not hold the exact
// result, it is worked out as a string of digits.

export interface Decimal {
  readonly sql: string;
  readonly type: DecimalType;
}

/** `overflow` is the SQL for a result that does not fit. By default, that is an error. */
export type Operation = (a: Decimal, b: Decimal, result: DecimalType, overflow?: string) => string;

export const valueOf = (operand: Operand): Decimal => ({
  sql: `${operand}`,
  type: asDecimal(operand.type),
});

const MOST = MAX_DECIMAL_PRECISION;
const zeros = (count: number): string => "0".repeat(count);
const power = (exponent: number): string => `CAST('1${zeros(exponent)}' AS UHUGEINT)`;
const convert = (sql: string, type: DecimalType): string => `CAST(${sql} AS ${storageType(type)})`;

/** The digits of a value, with its sign and without its point. */
const digitsOf = (sql: string): string => `replace(CAST(${sql} AS VARCHAR), '.', '')`;
const magnitude = ({ sql }: Decimal): string => `CAST(${digitsOf(`abs(${sql})`)} AS UHUGEINT)`;
/** Roughly how far a value is from zero, to choose a way of computing by. */
const size = ({ sql }: Decimal): string => `abs(CAST(${sql} AS DOUBLE))`;
const signsDiffer = (a: Decimal, b: Decimal): string => `(${a.sql} < 0) != (${b.sql} < 0)`;

/** Rounds unsigned `digits`, of which the last `scale` follow the point, to a type. */
function fromDigits(
  digits: string,
  scale: number,
  negative: string,
  type: DecimalType,
  overflow?: string,
): string {
  const failure =
    overflow ??
    fail(
      "NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION",
      `A result is too large for ${typeName(type)}.`,
    );
  return bindAll({ digits: `'${zeros(scale + 1)}' || ${digits}`, negative }, (number) => {
    const whole = `left(${number.digits}, length(${number.digits}) - ${scale})`;
    const fraction = `left(right(${number.digits}, ${scale}), ${type.scale + 1})`;
    const text = `if(${number.negative}, '-0', '0') || ltrim(${whole}, '0') || '.' || ${fraction}`;
    const value = `TRY_CAST(${text} AS ${storageType(type)})`;
    return `CASE WHEN ${number.digits} IS NOT NULL THEN coalesce(${value}, ${failure}) END`;
  });
}

export const add: Operation = (a, b, result, overflow) => {
  const scale = Math.max(a.type.scale, b.type.scale);
  const whole = Math.max(wholeDigits(a.type), wholeDigits(b.type));
  if (whole + scale < MOST) return `(${convert(a.sql, result)} + ${convert(b.sql, result)})`;
  const scaled = ({ sql, type }: Decimal): string =>
    `CAST(${digitsOf(sql)} || '${zeros(scale - type.scale)}' AS BIGNUM)`;
  const exact = bind(`CAST(${scaled(a)} + ${scaled(b)} AS VARCHAR)`, (sum) =>
    fromDigits(`ltrim(${sum}, '-')`, scale, `starts_with(${sum}, '-')`, result, overflow),
  );
  if (scale === MOST) return exact;
  const wide = decimalOf(MOST, scale);
  const small = [a, b].map((value) => `${size(value)} < 4e${MOST - scale - 1}`);
  const native = convert(`${convert(a.sql, wide)} + ${convert(b.sql, wide)}`, result);
  return `CASE WHEN ${small.join(" AND ")} THEN ${native} ELSE ${exact} END`;
};

export const subtract: Operation = (a, b, result, overflow) =>
  add(a, { ...b, sql: `(- ${b.sql})` }, result, overflow);

export const multiply: Operation = (a, b, result, overflow) => {
  const scale = a.type.scale + b.type.scale;
  const precision = a.type.precision + b.type.precision;
  if (precision < MOST) return `(${convert(a.sql, decimalOf(precision, a.type.scale))} * ${b.sql})`;
  // Long multiplication in two halves of 19 digits.
  const base = power(MOST / 2);
  const digits = bindAll({ x: magnitude(a), y: magnitude(b) }, ({ x, y }) => {
    const [x1, x0] = [`(${x} // ${base})`, `(${x} % ${base})`];
    const [y1, y0] = [`(${y} // ${base})`, `(${y} % ${base})`];
    return bind(`${x1} * ${y0} + ${x0} * ${y1} + ${x0} * ${y0} // ${base}`, (middle) => {
      const high = `${x1} * ${y1} + ${middle} // ${base}`;
      const low = `${middle} % ${base} * ${base} + ${x0} * ${y0} % ${base}`;
      return `CAST(${high} AS VARCHAR) || lpad(CAST(${low} AS VARCHAR), ${MOST}, '0')`;
    });
  });
  const exact = fromDigits(digits, scale, signsDiffer(a, b), result, overflow);
  if (scale >= MOST) return exact;
  const native = convert(`${convert(a.sql, decimalOf(MOST, a.type.scale))} * ${b.sql}`, result);
  return `CASE WHEN ${size(a)} * ${size(b)} < 1e${MOST - scale - 1} THEN ${native} ELSE ${exact} END`;
};

/** The divisor must not be zero. */
export const divide: Operation = (a, b, result, overflow) => {
  // One place more than the result has decides the rounding.
  const places = Math.max(0, result.scale + 1 - a.type.scale + b.type.scale);
  const digits = bindAll({ x: magnitude(a), y: magnitude(b) }, ({ x, y }) => {
    if (places > MOST) return longDivision(x, y, places);
    const direct = `CAST(${x} * ${power(places)} // ${y} AS VARCHAR)`;
    if (a.type.precision + places <= MOST) return direct;
    const tooLong = `${x} >= ${power(MOST - places)}`;
    return `CASE WHEN ${tooLong} THEN ${longDivision(x, y, places)} ELSE ${direct} END`;
  });
  const scale = places + a.type.scale - b.type.scale;
  const exact = fromDigits(digits, scale, signsDiffer(a, b), result, overflow);
  if (places >= MOST || scale >= MOST) return exact;
  // Most quotients are far from any limit, and need no text to be rounded in.
  const small = [
    `${size(a)} < 1e${MOST - 1 - places - a.type.scale}`,
    `${size(a)} < ${size(b)} * 1e${wholeDigits(result) - 1}`,
  ];
  const whole = (sql: string): string => `CAST(${sql} AS HUGEINT)`;
  const quotient = `${whole(digitsOf(a.sql))} * ${whole(`'1${zeros(places)}'`)} // ${whole(digitsOf(b.sql))}`;
  const unit = convert(`'0.${zeros(scale - 1)}1'`, decimalOf(scale, scale));
  const native = convert(`${convert(quotient, decimalOf(MOST, 0))} * ${unit}`, result);
  return `CASE WHEN ${small.join(" AND ")} THEN ${native} ELSE ${exact} END`;
};

/** The next digit and remainder of a long division. 10r could overflow, so it is 3(3r) + r. */
function nextDigit(rest: string, divisor: string): { digit: string; rest: string } {
  const thrice = (sql: string): string => `(${sql} * CAST(3 AS UHUGEINT))`;
  const ninefold = thrice(`${thrice(rest)} % ${divisor}`);
  const tenfold = `(${ninefold} % ${divisor} + ${rest})`;
  const parts = [thrice(`${thrice(rest)} // ${divisor}`), `${ninefold} // ${divisor}`];
  return {
    digit: `CAST(${parts.join(" + ")} + ${tenfold} // ${divisor} AS VARCHAR)`,
    rest: `${tenfold} % ${divisor}`,
  };
}

function longDivision(x: string, y: string, places: number): string {
  const start = `{digits: CAST(${x} // ${y} AS VARCHAR), rest: ${x} % ${y}, divisor: ${y}}`;
  const end = iterate(start, places, (state) => {
    const divisor = `${state}['divisor']`;
    const { digit, rest } = nextDigit(`${state}['rest']`, divisor);
    return `{digits: ${state}['digits'] || ${digit}, rest: ${rest}, divisor: ${divisor}}`;
  });
  return `${end}['digits']`;
}

/** The divisor must not be zero. */
export const remainder: Operation = (a, b, result) => {
  const { scale } = result;
  const precision = Math.max(wholeDigits(a.type), wholeDigits(b.type)) + scale;
  const common = decimalOf(Math.min(precision, MOST), scale);
  if (precision <= MOST) return `(${convert(a.sql, common)} % ${convert(b.sql, common)})`;
  if (a.type.scale === scale) {
    // A divisor that does not fit is greater than the dividend.
    const rest = `${convert(a.sql, common)} % TRY_CAST(${b.sql} AS ${storageType(common)})`;
    return `CASE WHEN ${b.sql} IS NOT NULL THEN coalesce(${rest}, ${a.sql}) END`;
  }
  const digits = bindAll({ x: magnitude(a), y: magnitude(b) }, ({ x, y }) => {
    const rest = iterate(`${x} % ${y}`, scale - a.type.scale, (state) => nextDigit(state, y).rest);
    return `CAST(${rest} AS VARCHAR)`;
  });
  return fromDigits(digits, scale, `${a.sql} < 0`, result);
};

/** A total over a count, which is zero only if the total is null. */
export const average = (
  total: Decimal,
  count: string,
  result: DecimalType,
  overflow?: string,
): string => divide(total, { sql: count, type: decimalOf(20, 0) }, result, overflow);
