// An interval is stored as a whole number: of microseconds, or of months.
import { asDecimal } from "../../types/coercion.js";
import { type DataType, decimalOf, isFloating } from "../../types/data-type.js";
import type { Operand } from "../dialect.js";
import * as decimal from "./decimal-arithmetic.js";
import { storageType } from "./storage-type.js";
import { fail } from "./text.js";

type Sql = Operand | string;

export const wide = (whole: Sql): string => `CAST(${whole} AS HUGEINT)`;

/** `result`, or `failure` if that is null although none of the `inputs` is. */
export const orFail = (result: string, inputs: readonly Sql[], failure: string): string =>
  `coalesce(${result}, CASE WHEN ${inputs.map((it) => `${it} IS NOT NULL`).join(" AND ")} THEN ${failure} END)`;

/** A whole number as an interval of a type, which fails if it does not fit. */
export const asInterval = (whole: string, type: DataType, inputs: readonly Sql[]): string =>
  orFail(
    `TRY_CAST(${whole} AS ${storageType(type)})`,
    inputs,
    fail(
      "INTERVAL_ARITHMETIC_OVERFLOW.WITHOUT_SUGGESTION",
      "A result is not a number that an interval can hold.",
    ),
  );

/** The quotient of two whole numbers, with halves rounded away from zero. */
export const roundedQuotient = (a: Sql, b: Sql): string =>
  `((2 * ${wide(a)} + sign(${a}) * abs(${wide(b)})) // (2 * ${wide(b)}))`;

/** An interval times a number, or divided by one that is not zero. Halves round away from zero. */
export function scaled(interval: Operand, symbol: "*" | "/", factor: Operand): string {
  let result = symbol === "*" ? `${wide(interval)} * ${factor}` : roundedQuotient(interval, factor);
  if (isFloating(factor.type)) {
    result = `round(CAST(${interval} AS DOUBLE) ${symbol} CAST(${factor} AS DOUBLE))`;
  } else if (factor.type.kind === "decimal") {
    const size = { sql: `CAST(${interval} AS DECIMAL(19,0))`, type: decimalOf(19, 0) };
    const operation = symbol === "*" ? decimal.multiply : decimal.divide;
    const other = { sql: `${factor}`, type: asDecimal(factor.type) };
    result = `round(${operation(size, other, decimalOf(38, 0))})`;
  }
  return asInterval(result, interval.type, [interval, factor]);
}
