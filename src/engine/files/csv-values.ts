import { type DataType, isDateTime, isFloating, isIntegral } from "../types/data-type.js";
import { excerpt } from "./file-fault.js";

/** A cell that holds a number. The engines' own parsers take more, such as `2024_01` or `1d`. */
export const NUMBER_CELL =
  /^[ \t-\r]*[+-]?((\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?|inf|infinity|nan)[ \t-\r]*$/i;

/** Whole numbers are read as doubles too, so that `12.0` and `1e3` can fill such a column. */
export const isReadAsDouble = (declared: DataType): boolean =>
  isFloating(declared) || (isIntegral(declared) && declared.kind !== "bigint");

/** What is wrong with a cell that is not the number or date that its column needs. */
export function explainBadCell(value: string, declared: DataType): string {
  const shown = excerpt(value);
  const [expected, example] = isDateTime(declared)
    ? ["a date", "2024-01-31"]
    : [isIntegral(declared) ? "a whole number" : "a number", "-1234"];
  let advice = `Write it as in ${example}, or declare the column as a string.`;
  if (!/\p{Nd}/u.test(value) || value.startsWith("#")) {
    advice = `If that means no value, pass { nullValues: [${shown}] }.`;
  } else if (declared.kind === "long" && NUMBER_CELL.test(value)) {
    advice = "Past 2^53, declare the column as z.bigint().";
  }
  return `expected ${expected}, but found ${shown}. ${advice}`;
}
