import * as z from "zod/v4";
import { AnalysisError } from "../../engine/errors/errors.js";
import {
  type DataType,
  decimalOf,
  MAX_DECIMAL_PRECISION,
  MILLIS_PER_DAY,
  types,
} from "../../engine/types/data-type.js";
import { DayTimeInterval, YearMonthInterval } from "../../engine/types/interval.js";
import { isVector, type Vector } from "../../engine/types/vector.js";
import type { Decimal } from "../columns/values.js";
import { mark, type Test } from "./column-marks.js";

/** A zod schema for a column type that zod has no word for. */
export interface ColumnSchema<Value, Input = Value> extends z.ZodCustom<Value, Input> {
  readonly "~column": true;
}

function custom<Value, Input = Value>(
  type: DataType,
  expected: string,
  test: Test,
): ColumnSchema<Value, Input> {
  return z.custom(mark(type, test), `Expected ${expected}`) as ColumnSchema<Value, Input>;
}

function wholeNumber(type: DataType, limit: number): z.ZodNumber {
  const fits: Test = (value) =>
    typeof value === "number" && Number.isInteger(value) && value >= -limit && value < limit;
  return z
    .number()
    .refine(mark(type, fits), `Expected a whole number from ${-limit} to ${limit - 1}`);
}

function decimal(precision: number, scale: number): ColumnSchema<Decimal, string> {
  const whole = Number.isInteger(precision) && Number.isInteger(scale);
  if (
    !whole ||
    precision < 1 ||
    precision > MAX_DECIMAL_PRECISION ||
    scale < 0 ||
    scale > precision
  ) {
    throw new AnalysisError({
      message: `t.decimal(${precision}, ${scale}) is no type: the precision must be from 1 to ${MAX_DECIMAL_PRECISION}, and the scale from 0 to the precision.`,
    });
  }
  const digits = new RegExp(
    `^[+-]?(?=\\.?\\d)0*\\d{0,${precision - scale}}(\\.\\d{0,${scale}}0*)?$`,
  );
  return custom(
    decimalOf(precision, scale),
    `the digits of a decimal(${precision},${scale})`,
    (value) => typeof value === "string" && digits.test(value),
  );
}

const isMidnight: Test = (value) => value instanceof Date && value.getTime() % MILLIS_PER_DAY === 0;

/** zod schemas for the column types that zod lacks. */
export const t = {
  /** An 8-bit whole number. */
  byte: (): z.ZodNumber => wholeNumber(types.byte, 2 ** 7),
  /** A 16-bit whole number. */
  short: (): z.ZodNumber => wholeNumber(types.short, 2 ** 15),
  /** A double that, unlike `z.number()`, may be NaN or infinite. */
  double: (): ColumnSchema<number> =>
    custom(types.double, "a number", (value) => typeof value === "number"),
  /** An exact number of `precision` digits, `scale` of them after the point, as a string. */
  decimal,
  /** A calendar day, as a `Date` at midnight UTC. */
  date: (): z.ZodDate => z.date().refine(mark(types.date, isMidnight), "Expected midnight UTC"),
  /** A date and time with no zone, as a `Date` whose UTC fields show it. */
  timestampNtz: (): z.ZodDate =>
    z.date().refine(mark(types.timestampNtz, (value) => value instanceof Date)),
  /** A length of time. */
  dayTimeInterval: (): ColumnSchema<DayTimeInterval> =>
    custom(types.dayTimeInterval, "a DayTimeInterval", (value) => value instanceof DayTimeInterval),
  /** A number of calendar months. */
  yearMonthInterval: (): ColumnSchema<YearMonthInterval> =>
    custom(
      types.yearMonthInterval,
      "a YearMonthInterval",
      (value) => value instanceof YearMonthInterval,
    ),
  /** Bytes. */
  binary: (): ColumnSchema<Uint8Array> =>
    custom(types.binary, "a Uint8Array", (value) => value instanceof Uint8Array),
  /** A dense or sparse vector of doubles. */
  vector: (): ColumnSchema<Vector> => custom({ kind: "vector" }, "a Vector", isVector),
};
