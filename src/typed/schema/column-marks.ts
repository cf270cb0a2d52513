import type { DataType } from "../../engine/types/data-type.js";

/** The test behind a schema of `t`. */
export type Test = (value: unknown) => boolean;

// zod copies a schema whenever a check is added, but the copy keeps the very same test function.
const marks = new WeakMap<object, DataType>();

/** Makes `test` stand for a column type, whose values all pass it. */
export function mark(type: DataType, test: Test): Test {
  const own: Test = (value) => test(value);
  marks.set(own, type);
  return own;
}

/** The column type that a zod definition or check stands for, if it came from `t`. */
export function markOf(def: object): DataType | undefined {
  return "fn" in def && typeof def.fn === "function" ? marks.get(def.fn) : undefined;
}
