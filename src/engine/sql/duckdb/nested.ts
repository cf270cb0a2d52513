import { storedField } from "./storage-type.js";

/** A field of a struct, by position. */
export const fieldOf = (struct: string, index: number): string =>
  `struct_extract(${struct}, '${storedField(index)}')`;

/** A struct of these fields. */
export const packed = (fields: readonly string[]): string =>
  `{${fields.map((sql, i) => `${storedField(i)}: ${sql}`).join(", ")}}`;

/** `result`, or null where `value` is null. */
export const unlessNull = (value: string, result: string): string =>
  `CASE WHEN ${value} IS NOT NULL THEN ${result} END`;
