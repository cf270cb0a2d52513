import duckdb, { type DataChunk, type Vector } from "@duckdb/node-bindings";
import type { Data, RecordBatch } from "apache-arrow";
import { bitmapOf, flagsOf, hasBit } from "../../batches/bitmap.js";
import { defined } from "../../errors/defined.js";
import { ExecutionError } from "../../errors/errors.js";
import { type DataType, type Field, structOf, vectorLayout } from "../../types/data-type.js";
import { MOST_INLINED_BYTES, widthOf } from "./logical-type.js";

/** Part of an Arrow array. */
interface Span {
  readonly data: Data;
  readonly start: number;
  readonly length: number;
}

/** Fills a chunk with as many of a batch's rows from `start` on as it holds, and says how many. */
export function writeChunk(
  chunk: DataChunk,
  fields: readonly Field[],
  batch: RecordBatch,
  start: number,
): number {
  const length = Math.min(duckdb.vector_size(), batch.numRows - start);
  duckdb.data_chunk_reset(chunk);
  fields.forEach(({ type }, i) => {
    // Only the placeholder in a table without columns has no data, and a null column reads none.
    const data = batch.data.children[i] ?? batch.data;
    write(duckdb.data_chunk_get_vector(chunk, i), type, { data, start, length });
  });
  duckdb.data_chunk_set_size(chunk, length);
  return length;
}

/** `parent` is the validity of the enclosing struct, whose nulls DuckDB needs in each field too. */
function write(vector: Vector, type: DataType, span: Span, parent?: Uint8Array): void {
  const { data, start, length } = span;
  if (length === 0) return;
  let validity = parent;
  if (type.kind === "null") validity = bitmapOf(length, () => false);
  else if (data.nullCount > 0) {
    const first = data.offset + start;
    validity = bitmapOf(
      length,
      (i) => hasBit(data.nullBitmap, first + i) && (!parent || hasBit(parent, i)),
    );
  }
  if (validity) {
    duckdb.vector_ensure_validity_writable(vector);
    duckdb.copy_data_to_vector_validity(vector, 0, bufferOf(validity), 0, validity.length);
  }
  writeValues(vector, type, span, validity);
}

function writeValues(vector: Vector, type: DataType, span: Span, validity?: Uint8Array): void {
  const { data, start, length } = span;
  switch (type.kind) {
    case "null":
      return;
    case "boolean": {
      fill(vector, flagsOf(data.values as Uint8Array, data.offset + start, length));
      return;
    }
    case "string":
    case "binary": {
      writeStrings(vector, span);
      return;
    }
    case "decimal": {
      const [wide, width] = [bytesOf(span, 16), widthOf(type)];
      fill(vector, width === 16 ? wide : wide.filter((_, i) => i % 16 < width));
      return;
    }
    case "array": {
      writeLists(vector, type.element, span);
      return;
    }
    case "map": {
      const entry = structOf([
        { name: "key", type: type.key, nullable: false },
        { name: "value", type: type.value, nullable: true },
      ]);
      writeLists(vector, entry, span);
      return;
    }
    case "struct":
    case "vector": {
      (type.kind === "vector" ? vectorLayout : type).fields.forEach((field, i) => {
        const child = { ...span, data: defined(data.children[i]) };
        write(duckdb.struct_vector_get_child(vector, i), field.type, child, validity);
      });
      return;
    }
    default: {
      fill(vector, bytesOf(span, widthOf(type)));
      return;
    }
  }
}

const bufferOf = (view: ArrayBufferView): ArrayBuffer => view.buffer as ArrayBuffer;

function fill(vector: Vector, view: ArrayBufferView): void {
  duckdb.copy_data_to_vector(vector, 0, bufferOf(view), view.byteOffset, view.byteLength);
}

function bytesOf({ data, start, length }: Span, width: number): Uint8Array {
  const { buffer, byteOffset } = data.values as ArrayBufferView;
  return new Uint8Array(buffer, byteOffset + start * width, length * width);
}

const offsetsOf = ({ data, start, length }: Span): Int32Array =>
  (data.valueOffsets as Int32Array).subarray(start, start + length + 1);

/**
 * A native call for each string would cost more than all else. So the vector is given all their
 * bytes as one string, and the entries of the long ones point into its copy of them.
 */
function writeStrings(vector: Vector, span: Span): void {
  const offsets = offsetsOf(span);
  const base = offsets[0] ?? 0;
  const bytes = (span.data.values as Uint8Array).subarray(base, offsets[span.length]);
  const source = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const words = new Int32Array(4 * span.length);
  let address: Address | undefined;
  for (let i = 0; i < span.length; i++) {
    const from = (offsets[i] ?? 0) - base;
    const size = (offsets[i + 1] ?? 0) - base - from;
    words[4 * i] = size;
    words[4 * i + 1] = wordAt(source, from, size);
    if (size <= MOST_INLINED_BYTES) {
      words[4 * i + 2] = wordAt(source, from + 4, size - 4);
      words[4 * i + 3] = wordAt(source, from + 8, size - 8);
    } else {
      address ??= store(vector, bytes);
      words[4 * i + 2] = address.low + from;
      words[4 * i + 3] = address.high + (address.low + from < 2 ** 32 ? 0 : 1);
    }
  }
  fill(vector, words);
}

/** The four bytes at a place, with zeros in place of any past the first `size`. */
function wordAt(source: DataView, at: number, size: number): number {
  if (size >= 4) return source.getInt32(at, true);
  let word = 0;
  for (let k = 0; k < size; k++) word |= source.getUint8(at + k) << (8 * k);
  return word;
}

interface Address {
  readonly low: number;
  readonly high: number;
}

/** Copies bytes, too many to be inlined, into memory that a vector owns until its chunk is reset. */
function store(vector: Vector, bytes: Uint8Array): Address {
  // DuckDB would leave the entry as it is for text that is not UTF-8.
  fill(vector, new Int32Array(4));
  duckdb.vector_assign_string_element_len(vector, 0, bytes);
  const entry = new Uint32Array(new Uint8Array(duckdb.vector_get_data(vector, 16)).buffer);
  const [size, , low = 0, high = 0] = entry;
  if (size === bytes.length) return { low, high };
  throw new ExecutionError({ message: "A column of strings holds text that is not UTF-8." });
}

function writeLists(vector: Vector, element: DataType, span: Span): void {
  const offsets = offsetsOf(span);
  const start = offsets[0] ?? 0;
  const length = (offsets[span.length] ?? 0) - start;
  const entries = new Uint32Array(4 * span.length);
  for (let i = 0; i < span.length; i++) {
    entries[4 * i] = (offsets[i] ?? 0) - start;
    entries[4 * i + 2] = (offsets[i + 1] ?? 0) - (offsets[i] ?? 0);
  }
  fill(vector, entries);
  duckdb.list_vector_reserve(vector, length);
  duckdb.list_vector_set_size(vector, length);
  const elements = { data: defined(span.data.children[0]), start, length };
  write(duckdb.list_vector_get_child(vector), element, elements);
}
