import { Buffer } from "node:buffer";
import { isDate, isUint8Array } from "node:util/types";
import { type DecimalType, MILLIS_PER_DAY, type SimpleKind } from "../types/data-type.js";
import { DayTimeInterval, YearMonthInterval } from "../types/interval.js";
import type { Buffers } from "./arrow-type.js";
import { bitmapOf } from "./bitmap.js";
import { parseDecimal } from "./decimal-text.js";
import { Misfit } from "./misfit.js";

/** Fills a column's buffers, leaving the slots of nulls empty. */
type Encoder = (values: readonly unknown[]) => Pick<Buffers, "values" | "offsets">;

export const isNull = (value: unknown): value is null | undefined =>
  value === null || value === undefined;

/** Calls `accept` on each value that is not null, and refuses the first that it turns down. */
export function each(
  values: readonly unknown[],
  expected: string,
  accept: (value: unknown, index: number) => boolean,
): void {
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (!isNull(value) && !accept(value, i)) throw new Misfit(i, value, expected);
  }
}

/** A type with one array element for each value. `convert` gives `undefined` for a misfit. */
function fixed<A>(
  Slots: new (length: number) => ArrayBufferView & Record<number, A>,
  expected: string,
  convert: (value: unknown) => A | undefined,
): Encoder {
  return (values) => {
    const slots = new Slots(values.length);
    each(values, expected, (value, i) => {
      const slot = convert(value);
      if (slot !== undefined) slots[i] = slot;
      return slot !== undefined;
    });
    return { values: slots };
  };
}

function whole(Slots: typeof Int8Array | typeof Int16Array | typeof Int32Array): Encoder {
  const limit = 2 ** (8 * Slots.BYTES_PER_ELEMENT - 1);
  return fixed<number>(Slots, `a whole number from ${-limit} to ${limit - 1}`, (value) =>
    isSafe(value) && value >= -limit && value < limit ? value : undefined,
  );
}

const isSafe = (value: unknown): value is number => Number.isSafeInteger(value);

const millisOf = (value: unknown): number => (isDate(value) ? value.getTime() : NaN);

const timestamp = fixed<bigint>(BigInt64Array, "a valid Date", (value) => {
  const millis = millisOf(value);
  return Number.isNaN(millis) ? undefined : BigInt(millis) * 1000n;
});

const long: Encoder = (values) => {
  const words = new Int32Array(2 * values.length);
  each(values, "a whole number within ±(2^53 - 1)", (value, i) => {
    if (!isSafe(value)) return false;
    words[2 * i] = value;
    words[2 * i + 1] = Math.floor(value / 2 ** 32);
    return true;
  });
  return { values: new BigInt64Array(words.buffer) };
};

/** Where each value's elements or bytes start. `sizeOf` gives `undefined` for a misfit. */
export function offsetsFor(
  values: readonly unknown[],
  expected: string,
  sizeOf: (value: unknown) => number | undefined,
): Int32Array {
  const offsets = new Int32Array(values.length + 1);
  for (let i = 0, end = 0; i < values.length; i++) {
    const value = values[i];
    const size = isNull(value) ? 0 : sizeOf(value);
    if (size === undefined) throw new Misfit(i, value, expected);
    end += size;
    if (end >= 2 ** 31) throw new Misfit(i, value, "less than 2 GB in neighbouring rows");
    offsets[i + 1] = end;
  }
  return offsets;
}

const LONE_SURROGATE = /\p{Surrogate}/u;

const string: Encoder = (values) => {
  const offsets = offsetsFor(values, "a string of well-formed Unicode", (value) => {
    if (typeof value !== "string") return undefined;
    const size = Buffer.byteLength(value);
    return size !== value.length && LONE_SURROGATE.test(value) ? undefined : size;
  });
  const bytes = Buffer.alloc(offsets[values.length] ?? 0);
  // One write is much faster than many, but a string can only be so long. `join` skips nulls.
  if (bytes.length < 2 ** 26) bytes.write((values as string[]).join(""));
  else values.forEach((value, i) => bytes.write((value ?? "") as string, offsets[i] ?? 0));
  return { offsets, values: new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length) };
};

const binary: Encoder = (values) => {
  const offsets = offsetsFor(values, "a Uint8Array", (v) =>
    isUint8Array(v) ? v.length : undefined,
  );
  const bytes = new Uint8Array(offsets[values.length] ?? 0);
  values.forEach((value, i) => {
    if (isUint8Array(value)) bytes.set(value, offsets[i]);
  });
  return { offsets, values: bytes };
};

export const scalarEncoders: Record<SimpleKind, Encoder> = {
  null: (values) => {
    each(values, "null", () => false);
    return {};
  },
  boolean: (values) => {
    each(values, "a boolean", (value) => typeof value === "boolean");
    return { values: bitmapOf(values.length, (i) => values[i] === true) };
  },
  byte: whole(Int8Array),
  short: whole(Int16Array),
  integer: whole(Int32Array),
  long,
  bigint: fixed<bigint>(BigInt64Array, "a bigint of 64 bits", (value) => {
    if (isSafe(value)) return BigInt(value);
    return typeof value === "bigint" && BigInt.asIntN(64, value) === value ? value : undefined;
  }),
  float: fixed<number>(Float32Array, "a number within the range of a float", (value) =>
    typeof value === "number" && Number.isFinite(value) === Number.isFinite(Math.fround(value))
      ? value
      : undefined,
  ),
  double: fixed<number>(Float64Array, "a number", (v) => (typeof v === "number" ? v : undefined)),
  string,
  binary,
  date: fixed<number>(Int32Array, "a Date at midnight UTC", (value) => {
    const millis = millisOf(value);
    return millis % MILLIS_PER_DAY === 0 ? millis / MILLIS_PER_DAY : undefined;
  }),
  timestamp,
  timestampNtz: timestamp,
  dayTimeInterval: fixed<bigint>(BigInt64Array, "a DayTimeInterval", (value) =>
    value instanceof DayTimeInterval ? value.microseconds : undefined,
  ),
  yearMonthInterval: fixed<number>(Int32Array, "a YearMonthInterval", (value) =>
    value instanceof YearMonthInterval ? value.months : undefined,
  ),
};

export function encodeDecimals(values: readonly unknown[], type: DecimalType): Uint32Array {
  const { precision, scale } = type;
  const halves = new BigInt64Array(2 * values.length);
  const digits = `at most ${precision - scale} digits before the point and ${scale} after`;
  each(values, `a decimal(${precision},${scale}), as a string with ${digits}`, (value, i) => {
    const unscaled = typeof value === "string" ? parseDecimal(value, type) : undefined;
    if (unscaled === undefined) return false;
    halves[2 * i] = unscaled;
    halves[2 * i + 1] = unscaled >> 64n;
    return true;
  });
  return new Uint32Array(halves.buffer);
}
