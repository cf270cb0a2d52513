import type { Data, RecordBatch } from "apache-arrow";
import { defined } from "../errors/defined.js";
import { SchemaError } from "../errors/errors.js";
import { quoted } from "../errors/nearest-name.js";
import { type DataType, type Field, MILLIS_PER_DAY } from "../types/data-type.js";
import { DayTimeInterval, YearMonthInterval } from "../types/interval.js";
import { DenseVector, SparseVector, type Vector } from "../types/vector.js";
import { hasBit } from "./bitmap.js";
import { formatDecimal } from "./decimal-text.js";
import { decodeText } from "./decode-text.js";
import { objectBuilder } from "./object-builder.js";

const MOST_MILLIS = 8.64e15;

/** Part of an Arrow array. Buffers may be longer than it is, and children may start earlier. */
interface Span {
  readonly data: Data;
  readonly start: number;
  readonly length: number;
  /** The top-level column, for errors. */
  readonly column: string;
}

/** The JavaScript values of one of a batch's columns, which are matched to fields by position. */
export function decodeColumn(
  batch: RecordBatch,
  fields: readonly Field[],
  index: number,
): unknown[] {
  const { name, type } = defined(fields[index]);
  const data = defined(batch.data.children[index]);
  return decode({ data, start: 0, length: batch.numRows, column: name }, type);
}

/** The JavaScript values of a batch, an array for each field. */
export function decodeColumns(batch: RecordBatch, fields: readonly Field[]): unknown[][] {
  return fields.map((_, i) => decodeColumn(batch, fields, i));
}

/** The rows of a batch, as plain objects. */
export function decodeObjects(
  batch: RecordBatch,
  fields: readonly Field[],
): Record<string, unknown>[] {
  return objectBuilder(fields)(decodeColumns(batch, fields), batch.numRows);
}

/** Each row as an array of its values. */
export function decodeTuples(batch: RecordBatch, fields: readonly Field[]): unknown[][] {
  const columns = decodeColumns(batch, fields);
  return Array.from({ length: batch.numRows }, (_, row) => columns.map((column) => column[row]));
}

function decode(span: Span, type: DataType): unknown[] {
  const { data, start, length } = span;
  if (length === 0) return [];
  const values = decodeSlots(span, type);
  if (type.kind !== "null" && data.nullCount > 0) {
    const { nullBitmap, offset } = data;
    for (let i = 0; i < length; i++) if (!hasBit(nullBitmap, offset + start + i)) values[i] = null;
  }
  return values;
}

/** A value for every slot. What a null slot holds is arbitrary, so it must cause no error. */
function decodeSlots(span: Span, type: DataType): unknown[] {
  const { data, start, length } = span;
  switch (type.kind) {
    case "null":
      return new Array<null>(length).fill(null);
    case "boolean":
      return booleans(data.values as Uint8Array, data.offset + start, length);
    case "byte":
    case "short":
    case "integer":
    case "float":
    case "double":
    case "bigint":
      return copied(data.values as ArrayLike<unknown>, start, length);
    case "long":
      return longs(span);
    case "string":
      return decodeText(data.values as Uint8Array, offsetsOf(span));
    case "binary":
      return ranges(span, (from, to) => new Uint8Array(view(data, from, to)));
    case "date":
      return dates(span);
    case "timestamp":
    case "timestampNtz":
      return timestamps(span);
    case "dayTimeInterval":
      return copied(data.values as BigInt64Array, start, length).map((n) => new DayTimeInterval(n));
    case "yearMonthInterval":
      return copied(data.values as Int32Array, start, length).map((n) => new YearMonthInterval(n));
    case "decimal":
      return decimals(span, type.scale);
    case "array": {
      const inner = elementsOf(span);
      const elements = decode(inner, type.element);
      return ranges(span, (from, to) => elements.slice(from - inner.start, to - inner.start));
    }
    case "map": {
      const entries = elementsOf(span);
      const keys = decode(childOf(entries, 0), type.key);
      const values = decode(childOf(entries, 1), type.value);
      return ranges(span, (from, to) => {
        const map = new Map<unknown, unknown>();
        for (let i = from - entries.start; i < to - entries.start; i++) map.set(keys[i], values[i]);
        return map;
      });
    }
    case "struct": {
      const columns = type.fields.map((field, i) => decode(childOf(span, i), field.type));
      return objectBuilder(type.fields)(columns, length);
    }
    case "vector":
      return vectors(span);
  }
}

const view = (data: Data, from: number, to: number): Uint8Array =>
  (data.values as Uint8Array).subarray(from, to);

const offsetsOf = ({ data, start, length }: Span): Int32Array =>
  (data.valueOffsets as Int32Array).subarray(start, start + length + 1);

const childOf = (span: Span, index: number): Span => ({
  ...span,
  data: defined(span.data.children[index]),
});

function elementsOf(span: Span): Span {
  const offsets = offsetsOf(span);
  const start = offsets[0] ?? 0;
  return { ...childOf(span, 0), start, length: (offsets[span.length] ?? 0) - start };
}

function ranges<A>(span: Span, make: (from: number, to: number) => A): A[] {
  const offsets = offsetsOf(span);
  const values = new Array<A>(span.length);
  for (let i = 0; i < values.length; i++) values[i] = make(offsets[i] ?? 0, offsets[i + 1] ?? 0);
  return values;
}

function copied<A>(source: ArrayLike<A>, start: number, length: number): A[] {
  const values = new Array<A>(length);
  for (let i = 0; i < length; i++) values[i] = source[start + i] as A;
  return values;
}

function booleans(bits: Uint8Array, start: number, length: number): boolean[] {
  const values = new Array<boolean>(length);
  for (let i = 0; i < length; i++) values[i] = hasBit(bits, start + i);
  return values;
}

/** 64-bit values as pairs of 32-bit words, which are read without making a bigint. */
function wordsOf({ data, start, length }: Span): Int32Array {
  const { buffer, byteOffset } = data.values as BigInt64Array;
  return new Int32Array(buffer, byteOffset + 8 * start, 2 * length);
}

const joined = (words: Int32Array, i: number): number =>
  (words[2 * i + 1] ?? 0) * 2 ** 32 + ((words[2 * i] ?? 0) >>> 0);

/** Fails for a value that JavaScript cannot hold, unless its slot is null. */
function refuse({ data, start, column }: Span, i: number, why: (value: string) => string): void {
  if (!data.getValid(start + i)) return;
  const value = (data.values as ArrayLike<number | bigint>)[start + i];
  const message = `Column ${quoted(column)} holds ${why(String(value))}`;
  throw new SchemaError({ message, column, value });
}

const pastNumber = (value: string): string =>
  `${value}, which a number cannot hold exactly. Declare it with z.bigint(), or cast it to "bigint".`;

const pastDate = (): string =>
  `a time outside the range of a Date. Cast it to "string", or filter it out.`;

function longs(span: Span): number[] {
  const words = wordsOf(span);
  const values = new Array<number>(span.length);
  for (let i = 0; i < values.length; i++) {
    const value = joined(words, i);
    if (Math.abs(value) > Number.MAX_SAFE_INTEGER) refuse(span, i, pastNumber);
    values[i] = value;
  }
  return values;
}

function dates(span: Span): Date[] {
  const days = span.data.values as Int32Array;
  const values = new Array<Date>(span.length);
  for (let i = 0; i < values.length; i++) {
    const millis = (days[span.start + i] ?? 0) * MILLIS_PER_DAY;
    if (Math.abs(millis) > MOST_MILLIS) refuse(span, i, pastDate);
    values[i] = new Date(millis);
  }
  return values;
}

function timestamps(span: Span): Date[] {
  const words = wordsOf(span);
  const values = new Array<Date>(span.length);
  for (let i = 0; i < values.length; i++) {
    const micros = joined(words, i);
    let millis = Math.floor(micros / 1000);
    if (Math.abs(micros) > 2 ** 52) {
      const exact = (span.data.values as BigInt64Array)[span.start + i] ?? 0n;
      millis = Number((exact < 0n ? exact - 999n : exact) / 1000n);
      if (Math.abs(millis) > MOST_MILLIS) refuse(span, i, pastDate);
    }
    values[i] = new Date(millis);
  }
  return values;
}

function decimals({ data, start, length }: Span, scale: number): string[] {
  const { buffer, byteOffset } = data.values as Uint32Array;
  const bytes = new DataView(buffer, byteOffset + 16 * start, 16 * length);
  return Array.from({ length }, (_, i) => {
    const high = bytes.getBigInt64(16 * i + 8, true);
    return formatDecimal((high << 64n) | bytes.getBigUint64(16 * i, true), scale);
  });
}

function vectors(span: Span): Vector[] {
  const slices = <A extends Int32Array | Float64Array>(list: Span, empty: A): A[] => {
    const elements = (list.data.children[0]?.values ?? empty) as A;
    return ranges(list, (from, to) => elements.slice(from, to) as A);
  };
  const kinds = childOf(span, 0).data.values as Int8Array;
  const sizes = childOf(span, 1).data.values as Int32Array;
  let indices: Int32Array[] | undefined;
  return slices(childOf(span, 3), new Float64Array()).map((values, i) => {
    if (kinds[span.start + i] !== 0) return new DenseVector(values);
    indices ??= slices(childOf(span, 2), new Int32Array());
    return new SparseVector(sizes[span.start + i] ?? 0, defined(indices[i]), values);
  });
}
