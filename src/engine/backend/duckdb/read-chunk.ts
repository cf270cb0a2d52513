import duckdb, { type DataChunk, type Vector } from "@duckdb/node-bindings";
import type { Buffers } from "../../batches/arrow-type.js";
import { bitmapBytes, bitmapOf, hasBit } from "../../batches/bitmap.js";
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
  return fields.map(({ type }, i) =>
    read(duckdb.data_chunk_get_vector(chunk, i), type, { length, size: length }),
  );
}

function read(vector: Vector, type: DataType, slots: Slots): Buffers {
  const { length } = slots;
  if (type.kind === "null") return { length };
  const validity = validityOf(vector, slots);
  const bytes = (): Uint8Array<ArrayBuffer> => bytesOf(vector, widthOf(type), slots);
  switch (type.kind) {
    case "boolean": {
      const flags = bytes();
      return { length, validity, values: bitmapOf(length, (i) => flags[i] !== 0) };
    }
    case "string":
    case "binary":
      return { length, validity, ...strings(bytes(), validity) };
    case "decimal":
      return { length, validity, values: signExtended(bytes(), widthOf(type)) };
    case "array":
      return { length, validity, ...lists(vector, type.element, bytes(), validity) };
    case "map": {
      const entry = structOf([
        { name: "key", type: type.key, nullable: false },
        { name: "value", type: type.value, nullable: true },
      ]);
      return { length, validity, ...lists(vector, entry, bytes(), validity) };
    }
    case "struct":
    case "vector": {
      const children = (type.kind === "vector" ? vectorLayout : type).fields.map((field, i) =>
        read(duckdb.struct_vector_get_child(vector, i), field.type, slots),
      );
      return { length, validity, children };
    }
    default:
      return { length, validity, values: bytes() };
  }
}

function validityOf(vector: Vector, { length, size, picks }: Slots): Uint8Array | undefined {
  if (length === 0) return undefined;
  const mask = duckdb.vector_get_validity(vector, bitmapBytes(size)) as Uint8Array | null;
  if (mask === null) return undefined;
  return picks ? bitmapOf(length, (i) => hasBit(mask, picks[i] ?? 0)) : new Uint8Array(mask);
}

function bytesOf(vector: Vector, width: number, slots: Slots): Uint8Array<ArrayBuffer> {
  const { length, size, picks } = slots;
  if (length === 0) return new Uint8Array();
  if (!picks) return new Uint8Array(duckdb.vector_get_data(vector, length * width));
  const source = duckdb.vector_get_data(vector, size * width);
  const bytes = new Uint8Array(length * width);
  picks.forEach((pick, i) => copy(source, pick * width, bytes, i * width, width));
  return bytes;
}

function copy(source: Uint8Array, from: number, target: Uint8Array, to: number, n: number): void {
  // Making a view costs more than a short loop.
  if (n > 64) target.set(source.subarray(from, from + n), to);
  else for (let i = 0; i < n; i++) target[to + i] = source[from + i] ?? 0;
}

/** Arrow's decimals all take 16 bytes, where DuckDB's take as few as their precision needs. */
function signExtended(bytes: Uint8Array, width: number): Uint8Array {
  if (width === 16) return bytes;
  const wide = new Uint8Array((bytes.length / width) * 16);
  for (let from = 0, to = 0; from < bytes.length; from += width, to += 16) {
    copy(bytes, from, wide, to, width);
    if ((bytes[from + width - 1] ?? 0) >= 0x80) wide.fill(0xff, to + width, to + 16);
  }
  return wide;
}

/** Sums the sizes that stand at `word` in each entry of four words. A null's entry is arbitrary. */
function offsetsOf(words: Uint32Array, word: number, validity?: Uint8Array): Int32Array {
  const offsets = new Int32Array(words.length / 4 + 1);
  let end = 0;
  for (let i = 0; i < offsets.length - 1; i++) {
    if (!validity || hasBit(validity, i)) end += words[4 * i + word] ?? 0;
    offsets[i + 1] = end;
  }
  if (end < 2 ** 31) return offsets;
  throw new ExecutionError({
    message: "Neighbouring rows hold over 2 GB in one column, which is more than a batch can.",
  });
}

function strings(entries: Uint8Array<ArrayBuffer>, validity?: Uint8Array): Partial<Buffers> {
  const words = new Uint32Array(entries.buffer);
  const offsets = offsetsOf(words, 0, validity);
  const count = offsets.length - 1;
  const values = new Uint8Array(offsets[count] ?? 0);
  const sizeAt = (i: number): number => (offsets[i + 1] ?? 0) - (offsets[i] ?? 0);

  // Long strings mostly lie end to end in memory, so one native call fetches a run of them.
  const runFrom = (first: number): Uint8Array => {
    const [low, high] = [words[4 * first + 2] ?? 0, words[4 * first + 3]];
    let bytes = 0;
    for (let i = first; i < count; i++) {
      if (sizeAt(i) <= MOST_INLINED_BYTES) continue;
      if (words[4 * i + 2] !== low + bytes || words[4 * i + 3] !== high) break;
      bytes += sizeAt(i);
    }
    return duckdb.get_data_from_pointer(entries.buffer, 16 * first + 8, bytes);
  };

  let run: Uint8Array = new Uint8Array();
  for (let i = 0, used = 0; i < count; i++) {
    const [to, size] = [offsets[i] ?? 0, sizeAt(i)];
    if (size <= MOST_INLINED_BYTES) {
      copy(entries, 16 * i + 4, values, to, size);
      continue;
    }
    if (used === run.length) [run, used] = [runFrom(i), 0];
    copy(run, used, values, to, size);
    used += size;
  }
  return { offsets, values };
}

/** Each entry is a 64-bit start and length. Lists may share elements, or hold them in any order. */
function lists(
  vector: Vector,
  element: DataType,
  entries: Uint8Array<ArrayBuffer>,
  validity?: Uint8Array,
): Partial<Buffers> {
  const words = new Uint32Array(entries.buffer);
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
