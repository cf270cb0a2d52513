import { Buffer } from "node:buffer";
import { isDate, isUint8Array } from "node:util/types";
import { type DecimalType, MILLIS_PER_DAY, type SimpleKind } from "../types/data-type.js";
import { DayTimeInterval, YearMonthInterval } from "../types/interval.js";
import type { Buffers } from "./arrow-type.js";
import { bitmapOfFlags } from "./bitmap.js";
import { parseDecimal } from "./decimal-text.js";
import { encodeText } from "./encode-text.js";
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

// The common types have a loop each, which is several times as fast as a call for each value.

function whole(Slots: typeof Int8Array | typeof Int16Array | typeof Int32Array): Encoder {
  const limit = 2 ** (8 * Slots.BYTES_PER_ELEMENT - 1);
  return (values) => {
    const slots = new Slots(values.length);
    for (let i = 0; i < values.length; i++) {
      const value = values[i] ?? 0;
      if (!isSafe(value) || value < -limit || value >= limit) {
        throw new Misfit(i, value, `a whole number from ${-limit} to ${limit - 1}`);
      }
      slots[i] = value;
    }
    return { values: slots };
  };
}

const isSafe = (value: unknown): value is number => Number.isSafeInteger(value);

/** Stands for a Date on its way to an encoder. It costs far less to make than a copy. */
export class Instant {
  constructor(readonly millis: number) {}
}

const millisOf = (value: unknown): number =>
  value instanceof Instant ? value.millis : isDate(value) ? value.getTime() : NaN;

const boolean: Encoder = (values) => {
  const flags = new Uint8Array(values.length);
  for (let i = 0; i < values.length; i++) {
    const value = values[i] ?? false;
    if (typeof value !== "boolean") throw new Misfit(i, value, "a boolean");
    flags[i] = value ? 1 : 0;
  }
  return { values: bitmapOfFlags(flags) };
};

const double: Encoder = (values) => {
  const slots = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) {
    const value = values[i] ?? 0;
    if (typeof value !== "number") throw new Misfit(i, value, "a number");
    slots[i] = value;
  }
  return { values: slots };
};

const long: Encoder = (values) => {
  const words = new Int32Array(2 * values.length);
  for (let i = 0; i < values.length; i++) {
    const value = values[i] ?? 0;
    if (!isSafe(value)) throw new Misfit(i, value, "a whole number within ±(2^53 - 1)");
    words[2 * i] = value;
    words[2 * i + 1] = Math.floor(value / 2 ** 32);
  }
  return { values: new BigInt64Array(words.buffer) };
};

const timestamp: Encoder = (values) => {
  const words = new Int32Array(2 * values.length);
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    const millis = isNull(value) ? 0 : millisOf(value);
    if (Number.isNaN(millis)) throw new Misfit(i, value, "a valid Date");
    // Microseconds can pass 2^53, so each half is scaled by itself.
    const low = (millis >>> 0) * 1000;
    words[2 * i] = low;
    words[2 * i + 1] = Math.floor(millis / 2 ** 32) * 1000 + Math.floor(low / 2 ** 32);
  }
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

const WELL_FORMED = "a string of well-formed Unicode";
const LONE_SURROGATE = /\p{Surrogate}/u;

/** A string can only be so long. */
const MOST_JOINED = 2 ** 24;

/** Crossing into native code costs more than a short string does, so they cross as one. */
const string: Encoder = (values) => {
  const units = offsetsFor(values, WELL_FORMED, (value) =>
    typeof value === "string" ? value.length : undefined,
  );
  // `join` skips nulls.
  const text = (units.at(-1) ?? 0) <= MOST_JOINED ? (values as string[]).join("") : undefined;
  return (text === undefined ? undefined : encodeText(text, units)) ?? stringByString(values);
};

function stringByString(values: readonly unknown[]): ReturnType<Encoder> {
  const offsets = offsetsFor(values, WELL_FORMED, (value) =>
    LONE_SURROGATE.test(value as string) ? undefined : Buffer.byteLength(value as string),
  );
  const bytes = Buffer.alloc(offsets[values.length] ?? 0);
  values.forEach((value, i) => bytes.write((value ?? "") as string, offsets[i] ?? 0));
  return { offsets, values: new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length) };
}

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
  boolean,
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
  double,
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
