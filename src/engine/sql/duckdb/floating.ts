// Java's functions of doubles. DuckDB lacks some, and fails where Java gives NaN or an infinity.
import { types } from "../../types/data-type.js";
import { literal } from "./literal.js";

export const double = (value: number): string => literal(value, types.double);

const [NAN, INFINITY] = [double(NaN), double(Infinity)];

export const nanWhere = (outside: string, result: string): string =>
  `CASE WHEN ${outside} THEN ${NAN} ELSE ${result} END`;

export const sqrt = (x: string): string => nanWhere(`${x} < 0`, `sqrt(${x})`);

/** C's root can miss by a digit, even for a whole cube, so it gets one step of Newton's method. */
export const cbrt = (x: string): string =>
  `if(${x} = 0 OR isinf(${x}), ${x}, cbrt(${x}) - (cbrt(${x}) - ${x} / (cbrt(${x}) * cbrt(${x}))) / 3)`;

const log = (x: string): string =>
  `CASE WHEN ${x} > 0 THEN ln(${x}) WHEN ${x} = 0 THEN -${INFINITY} WHEN ${x} < 0 THEN ${NAN} END`;

/** The last factor makes up for the digits that adding 1 loses. */
export const log1p = (x: string): string =>
  `CASE WHEN 1 + ${x} = 1 OR ${x} = ${INFINITY} THEN ${x} ` +
  `ELSE ${log(`(1 + ${x})`)} * (${x} / ((1 + ${x}) - 1)) END`;

/** Near zero, the last factor makes up for the digits that subtracting 1 loses. */
export const expm1 = (x: string): string =>
  `CASE WHEN abs(${x}) > 1 THEN exp(${x}) - 1 WHEN exp(${x}) = 1 THEN ${x} ` +
  `ELSE (exp(${x}) - 1) * (${x} / ln(exp(${x}))) END`;

/** C gives 1 for a base of 1 whatever the exponent, and for -1 to an infinite power. */
export const pow = (x: string, y: string): string =>
  nanWhere(`abs(${x}) = 1 AND NOT isfinite(${y})`, `pow(${x}, ${y})`);

/** Very large and very small sides are scaled, so that their squares stay in range. */
export function hypot(x: string, y: string): string {
  const longer = `greatest(abs(${x}), abs(${y}))`;
  const scaled = (factor: string): string =>
    `sqrt(pow(${x} * ${factor}, 2) + pow(${y} * ${factor}, 2)) / ${factor}`;
  return [
    `CASE WHEN ${longer} BETWEEN 1e-150 AND 1e150 THEN sqrt(${x} * ${x} + ${y} * ${y})`,
    `WHEN ${x} IS NULL OR ${y} IS NULL THEN NULL`,
    `WHEN isinf(${x}) OR isinf(${y}) THEN ${INFINITY}`,
    `WHEN ${longer} > 1 THEN ${scaled(double(2 ** -600))} ELSE ${scaled(double(2 ** 600))} END`,
  ].join(" ");
}

/** Spark's own formula, which for a negative number loses digits that C's function keeps. */
const inverseHyperbolic = (x: string, addend: number): string =>
  `CASE WHEN isinf(${x} * ${x}) THEN sign(${x}) * (ln(abs(${x})) + ln(2)) ` +
  `ELSE ${log(`(${x} + sqrt(${x} * ${x} + ${addend}))`)} END`;

export const asinh = (x: string): string => inverseHyperbolic(x, 1);

export const acosh = (x: string): string => nanWhere(`${x} < 1`, inverseHyperbolic(x, -1));

/** DuckDB gives a positive infinity for -1. */
export const atanh = (x: string): string =>
  nanWhere(`abs(${x}) > 1`, `if(${x} = -1, -${INFINITY}, atanh(${x}))`);

/** Java's cast to a long, which stops at the limits and gives 0 for NaN. */
export const saturated = (whole: string): string =>
  `coalesce(TRY_CAST(${whole} AS BIGINT), CASE WHEN isnan(${whole}) THEN 0 ` +
  `WHEN ${whole} > 0 THEN 9223372036854775807 WHEN ${whole} < 0 THEN -9223372036854775808 END)`;
