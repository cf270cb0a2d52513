import { bitsOf, type DataType } from "../../types/data-type.js";

/** The number of bits of a whole-number type. */
export const widthOf = (type: DataType): number => bitsOf(type) ?? 64;

/** A whole number in a type with room for the product of two of its own. */
export const roomy = (value: string, type: DataType): string =>
  `CAST(${value} AS ${widthOf(type) > 32 ? "HUGEINT" : "BIGINT"})`;

/** The bits of a roomy number that `type` has room for, read as having no sign. */
export const lowBits = (value: string, type: DataType): string =>
  `((${value}) & ${String(2n ** BigInt(widthOf(type)) - 1n)})`;

/** A roomy number as Java narrows it to `type`, dropping its high bits. */
export function wrapped(value: string, type: DataType): string {
  const half = String(2n ** BigInt(widthOf(type) - 1));
  return `(${lowBits(`(${value}) + ${half}`, type)} - ${half})`;
}
