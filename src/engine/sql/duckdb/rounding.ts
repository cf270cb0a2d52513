import { wholeDigits } from "../../types/coercion.js";
import type { DecimalType } from "../../types/data-type.js";
import { bind, bindAll } from "./binding.js";
import { shortestDigits } from "./cast-to-string.js";
import type { Decimal } from "./decimal-arithmetic.js";
import { double } from "./floating.js";
import { storageType } from "./storage-type.js";

/** Where a value that lies halfway goes: away from zero, or to the even neighbour. */
export type Halves = "up" | "even";

export type Rounding = Halves | "floor" | "ceil";

/** The greatest power of ten that a double holds exactly. */
const EXACT_POWER = 22;

/** Whether `size` rounds away from zero, given the halfway point and the digits that stay. */
const passes = (size: string, half: string, kept: string, halves: Halves): string =>
  halves === "up"
    ? `${size} >= ${half}`
    : `(${size} > ${half} OR ${size} = ${half} AND ${kept} % 2 = 1)`;

/**
 * Rounds the digits that a double prints as, like Spark. A halfway point of up to 15 digits
 * compares with a double as it does with the double's digits, so most values need no text.
 */
export function roundDouble(value: string, scale: number, halves: Halves): string {
  const general = `WHEN isfinite(${value}) THEN ${roundDigits(value, scale, halves)} ELSE ${value}`;
  if (Math.abs(scale) > EXACT_POWER) return `CASE ${general} END`;
  const power = double(Number(`1e${Math.abs(scale)}`));
  const [up, down] = scale < 0 ? ["/", "*"] : ["*", "/"];
  const [size, scaled] = [`abs(${value})`, `abs(${value}) ${up} ${power}`];
  const kept = `floor(${scaled})`;
  const step = passes(size, `(${kept} + 0.5) ${down} ${power}`, kept, halves);
  // Adding zero turns a negative zero into a plain one.
  const rounded = `sign(${value}) * (${kept} + CAST(${step} AS DOUBLE)) ${down} ${power} + 0`;
  return `CASE WHEN ${scaled} < 1e14 THEN ${rounded} ${general} END`;
}

function roundDigits(value: string, scale: number, halves: Halves): string {
  return bind(`string_split(${shortestDigits(`abs(${value})`)}, 'e')`, (parts) => {
    const places = `length(split_part(${parts}[1], '.', 2))`;
    const number = {
      digits: `CAST(replace(${parts}[1], '.', '') AS HUGEINT)`,
      dropped: `${places} - coalesce(CAST(${parts}[2] AS BIGINT), 0) - (${scale})`,
    };
    return bindAll(number, ({ digits, dropped }) => {
      const unit = `CAST(rpad('1', CAST(least(${dropped}, 20) AS INTEGER) + 1, '0') AS HUGEINT)`;
      const kept = `(${digits} // ${unit})`;
      const step = passes(`${digits} % ${unit} * 2`, unit, kept, halves);
      const text = `CAST(${kept} + CAST(${step} AS INTEGER) AS VARCHAR) || 'e${-scale}'`;
      const size = `coalesce(TRY_CAST(${text} AS DOUBLE), ${double(Infinity)})`;
      return `CASE WHEN ${dropped} > 0 THEN sign(${value}) * ${size} ELSE ${value} END + 0`;
    });
  });
}

/** Rounds a decimal to `scale` places, which may be negative. */
export function roundDecimal(
  { sql, type }: Decimal,
  scale: number,
  rounding: Rounding,
  result: DecimalType,
): string {
  if (scale >= type.scale) return sql;
  if (rounding === "up" && scale >= 0) return `round(${sql}, ${scale})`;
  const isDirected = rounding === "floor" || rounding === "ceil";
  if (isDirected && scale === 0) return `${rounding}(${sql})`;

  const convert = (value: string, to = type): string => `CAST(${value} AS ${storageType(to)})`;
  const spare = wholeDigits(type) + scale;
  const cut = spare > 0 ? `trunc(${sql}, ${scale})` : `(${sql} - ${sql})`;
  const unit = convert(shifted(1, -scale), result);
  const moved = (condition: string, step: string): string =>
    `${convert(cut, result)} + CASE WHEN ${condition} THEN ${step} ELSE ${convert("0", result)} END`;
  if (rounding === "floor") return moved(`${sql} < ${convert(cut)}`, `-${unit}`);
  if (rounding === "ceil") return moved(`${sql} > ${convert(cut)}`, unit);
  if (spare < 0) return cut;

  const half = convert(shifted(5, -scale - 1));
  const reachesHalf = `abs(${sql} - ${convert(cut)}) >= ${half}`;
  const pastEven = spare > 0 ? `${sql} % ${convert(shifted(2, -scale))}` : sql;
  const away = rounding === "up" ? reachesHalf : `${reachesHalf} AND abs(${pastEven}) != ${half}`;
  return moved(away, `if(${sql} < 0, -${unit}, ${unit})`);
}

/** A digit times a power of ten, as text. No decimal has room for 40 zeros. */
const shifted = (digit: number, exponent: number): string =>
  exponent < 0
    ? `'0.${"0".repeat(-exponent - 1)}${digit}'`
    : `'${digit}${"0".repeat(Math.min(exponent, 40))}'`;
