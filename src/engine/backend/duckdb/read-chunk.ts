import duckdb, { type DataChunk, type Vector } from "@duckdb/node-bindings";
import type { Buffers } from "../../batches/arrow-type.js";
import { bitmapBytes, bitmapOf, bitmapOfFlags, hasBit } from "../../batches/bitmap.js";
import { Slab } from "../../batches/slab.js";
import { ExecutionError } from "../../errors/errors.js";
import { type DataType, type Field, structOf, vectorLayout } from "../../types/data-type.js";
import { MOST_INLINED_BYTES, widthOf } from "./logical-type.js";

/** The slots to read from a vector: the first `length`, or else those in `picks`. */
interface Slots {
  readonly length: number;
  /** How many slots the vector has. */
  readonly size: number;
  readonly picks?: Uint32Array;
}

/** Copies a chunk's columns into Arrow's layout. Nothing that it returns points into the chunk. */
export function readChunk(chunk: DataChunk, fields: readonly Field[]): Buffers[] {
  const length = duckdb.data_chunk_get_size(chunk);
  const slab = new Slab(
    fields.map(({ type }) => (isCopiedAsIs(type) ? length * widthOf(type) : 0)),
  );
  return fields.map(({ type }, i) =>
    read(duckdb.data_chunk_get_vector(chunk, i), type, { length, size: length }, slab),
  );
}

const REARRANGED = new Set(["null", "boolean", "string", "binary", "decimal", "array", "map"]);

const isCopiedAsIs = (type: DataType): boolean => !REARRANGED.has(type.kind);

/** Without a `slab`, the values get memory of their own. */
function read(vector: Vector, type: DataType, slots: Slots, slab?: Slab): Buffers {
  const { length } = slots;
  if (type.kind === "null") return { length };
  const validity = validityOf(vector, slots);
  if (type.kind === "struct" || type.kind === "vector") {
    const children = (type.kind === "vector" ? vectorLayout : type).fields.map((field, i) =>
      read(duckdb.struct_vector_get_child(vector, i), field.type, slots),
    );
    return { length, validity, children };
  }
  const bytes = bytesOf(vector, widthOf(type), slots);
  switch (type.kind) {
    case "boolean":
      return { length, validity, values: bitmapOfFlags(bytes) };
    case "string":
    case "binary":
      return { length, validity, ...strings(bytes, validity) };
    case "decimal":
      return { length, validity, values: signExtended(bytes, widthOf(type)) };
    case "array":
      return { length, validity, ...lists(vector, type.element, bytes, validity) };
    case "map": {
      const entry = structOf([
        { name: "key", type: type.key, nullable: false },
        { name: "value", type: type.value, nullable: true },
      ]);
      return { length, validity, ...lists(vector, entry, bytes, validity) };
    }
    default:
      return { length, validity, values: slab?.copy(bytes) ?? new Uint8Array(bytes) };
  }
}

function validityOf(vector: Vector, { length, size, picks }: Slots): Uint8Array | undefined {
  if (length === 0) return undefined;
  const mask = duckdb.vector_get_validity(vector, bitmapBytes(size)) as Uint8Array | null;
  if (mask === null) return undefined;
  return picks ? bitmapOf(length, (i) => hasBit(mask, picks[i] ?? 0)) : new Uint8Array(mask);
}

/** The slots' bytes, which may be the chunk's own. */
function bytesOf(vector: Vector, width: number, { length, size, picks }: Slots): Uint8Array {
  if (length === 0) return new Uint8Array();
  if (!picks) return duckdb.vector_get_data(vector, length * width);
  const source = duckdb.vector_get_data(vector, size * width);
  const bytes = new Uint8Array(length * width);
  picks.forEach((pick, i) => copy(source, pick * width, bytes, i * width, width));
  return bytes;
}

const wordsOf = ({ buffer, byteOffset, length }: Uint8Array): Int32Array =>
  new Int32Array(buffer, byteOffset, length / 4);

function copy(source: Uint8Array, from: number, target: Uint8Array, to: number, n: number): void {
  // Making a view costs more than a short loop.
  if (n > 64) target.set(source.subarray(from, from + n), to);
  else for (let i = 0; i < n; i++) target[to + i] = source[from + i] ?? 0;
}

/** Arrow's decimals all take 16 bytes, where DuckDB's take as few as their precision needs. */
function signExtended(bytes: Uint8Array, width: number): Uint8Array {
  if (width === 16) return new Uint8Array(bytes);
  const wide = new Uint8Array((bytes.length / width) * 16);
  for (let from = 0, to = 0; from < bytes.length; from += width, to += 16) {
    copy(bytes, from, wide, to, width);
    if ((bytes[from + width - 1] ?? 0) >= 0x80) wide.fill(0xff, to + width, to + 16);
  }
  return wide;
}

/** Sums the sizes that stand at `word` in each entry of four words. A null's entry is arbitrary. */
function offsetsOf(words: Int32Array, word: number, validity?: Uint8Array): Int32Array {
  const offsets = new Int32Array(words.length / 4 + 1);
  let end = 0;
  for (let i = 0; i < offsets.length - 1; i++) {
    if (!validity || hasBit(validity, i)) end += (words[4 * i + word] ?? 0) >>> 0;
    offsets[i + 1] = end;
  }
  if (end < 2 ** 31) return offsets;
  throw new ExecutionError({
    message: "Neighbouring rows hold over 2 GB in one column, which is more than a batch can.",
  });
}

function strings(entries: Uint8Array, validity?: Uint8Array): Partial<Buffers> {
  const words = wordsOf(entries);
  const offsets = offsetsOf(words, 0, validity);
  const count = offsets.length - 1;
  const total = offsets[count] ?? 0;
  // A short string is written as three whole words, whose excess the next string overwrites.
  const values = new Uint8Array(total + MOST_INLINED_BYTES);
  const target = new DataView(values.buffer);
  let hasLong = false;
  for (let i = 0, to = 0; i < count; i++) {
    const end = offsets[i + 1] ?? 0;
    if (end - to > MOST_INLINED_BYTES) hasLong = true;
    else if (end > to) {
      target.setInt32(to, words[4 * i + 1] ?? 0, true);
      target.setInt32(to + 4, words[4 * i + 2] ?? 0, true);
      target.setInt32(to + 8, words[4 * i + 3] ?? 0, true);
    }
    to = end;
  }
  if (hasLong) copyLongStrings(words, offsets, values);
  return { offsets, values: values.subarray(0, total) };
}

/** Long strings mostly lie end to end in memory, so one native call fetches a run of them. */
function copyLongStrings(words: Int32Array, offsets: Int32Array, values: Uint8Array): void {
  const count = offsets.length - 1;
  const sizeAt = (i: number): number => (offsets[i + 1] ?? 0) - (offsets[i] ?? 0);
  for (let end = 0; end < count;) {
    const first = end++;
    let bytes = sizeAt(first);
    if (bytes <= MOST_INLINED_BYTES) continue;
    const low = (words[4 * first + 2] ?? 0) >>> 0;
    const high = words[4 * first + 3];
    for (; end < count; end++) {
      if (sizeAt(end) <= MOST_INLINED_BYTES) continue;
      if ((words[4 * end + 2] ?? 0) >>> 0 !== low + bytes || words[4 * end + 3] !== high) break;
      bytes += sizeAt(end);
    }
    const pointer = words.byteOffset + 16 * first + 8;
    const run = duckdb.get_data_from_pointer(words.buffer as ArrayBuffer, pointer, bytes);
    // Only a short string between them keeps two long ones from being copied together.
    for (let i = first, from = first, used = 0; i <= end; i++) {
      if (i < end && (sizeAt(i) > MOST_INLINED_BYTES || sizeAt(i) === 0)) continue;
      const to = offsets[from] ?? 0;
      const size = (offsets[i] ?? 0) - to;
      copy(run, used, values, to, size);
      used += size;
      from = i + 1;
    }
  }
}

/** Each entry is a 64-bit start and length. Lists may share elements, or hold them in any order. */
function lists(
  vector: Vector,
  element: DataType,
  entries: Uint8Array,
  validity?: Uint8Array,
): Partial<Buffers> {
  const words = wordsOf(entries);
  const offsets = offsetsOf(words, 2, validity);
  const length = offsets.at(-1) ?? 0;
  const starts = offsets.subarray(0, -1);
  let slots: Slots = { length, size: duckdb.list_vector_get_size(vector) };
  if (starts.some((start, i) => start !== offsets[i + 1] && start !== words[4 * i])) {
    const picks = new Uint32Array(length);
    starts.forEach((start, i) => {
      const [from, end] = [words[4 * i] ?? 0, offsets[i + 1] ?? 0];
      for (let at = start; at < end; at++) picks[at] = from + at - start;
    });
    slots = { ...slots, picks };
  }
  return { offsets, children: [read(duckdb.list_vector_get_child(vector), element, slots)] };
}
