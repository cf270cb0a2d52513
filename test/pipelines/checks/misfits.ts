import { inspect } from "node:util";
import { type DataType, DayTimeInterval, type Field, YearMonthInterval } from "typedset";
import { isVector } from "../../../src/engine/types/vector.js";

const whole = (bits: number) => (value) =>
  Number.isInteger(value) && value >= -(2 ** (bits - 1)) && value < 2 ** (bits - 1);
const isTime = (value) => value instanceof Date && !Number.isNaN(value.getTime());

const TESTS: Record<DataType["kind"], (value, type) => boolean> = {
  null: () => false,
  boolean: (value) => typeof value === "boolean",
  byte: whole(8),
  short: whole(16),
  integer: whole(32),
  long: Number.isSafeInteger,
  bigint: (value) => typeof value === "bigint" && BigInt.asIntN(64, value) === value,
  float: (value) => typeof value === "number" && Object.is(Math.fround(value), value),
  double: (value) => typeof value === "number",
  decimal: (value, { precision, scale }) =>
    typeof value === "string" &&
    new RegExp(`^-?(0|\\d{0,${precision - scale}})${scale > 0 ? `\\.\\d{${scale}}` : ""}$`).test(
      value,
    ),
  string: (value) => typeof value === "string",
  binary: (value) => value instanceof Uint8Array,
  date: (value) => isTime(value) && value.getTime() % 86_400_000 === 0,
  timestamp: isTime,
  timestampNtz: isTime,
  dayTimeInterval: (value) => value instanceof DayTimeInterval,
  yearMonthInterval: (value) => value instanceof YearMonthInterval,
  vector: isVector,
  array: (value, type) =>
    Array.isArray(value) && value.every((item) => belongs(item, type.element, type.containsNull)),
  map: (value, type) =>
    value instanceof Map &&
    [...value].every(
      ([key, item]) =>
        belongs(key, type.key, false) && belongs(item, type.value, type.valueContainsNull),
    ),
  struct: (value, { fields }) =>
    Object.keys(value).length === fields.length &&
    fields.every(({ name, type, nullable }) => belongs(value[name], type, nullable)),
};

const belongs = (value, type: DataType, nullable: boolean) =>
  value === null ? nullable : value !== undefined && TESTS[type.kind](value, type);

/** Describes the first value that its column's type does not admit, if there is one. */
export function firstMisfit(fields: readonly Field[], rows: readonly object[]) {
  for (const field of fields) {
    const row = rows.find((row) => !belongs(row[field.name], field.type, field.nullable));
    if (row) return `${inspect(row[field.name])} is no value of ${JSON.stringify(field)}`;
  }
  return undefined;
}
