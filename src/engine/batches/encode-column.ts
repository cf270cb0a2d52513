import { inspect } from "node:util";
import { isMap } from "node:util/types";
import { isRecord } from "../errors/wrong-argument.js";
import type { ArrayType, DataType, MapType, StructType, VectorType } from "../types/data-type.js";
import { isVector, type SparseVector, type Vector } from "../types/vector.js";
import type { Buffers } from "./arrow-type.js";
import { bitmapOf, fullBitmap } from "./bitmap.js";
import { parseDecimal } from "./decimal-text.js";
import { each, encodeDecimals, isNull, offsetsFor, scalarEncoders } from "./encode-scalars.js";
import { Misfit, shown, within } from "./misfit.js";

type Contents = Omit<Buffers, "length" | "validity">;

/** How many rows are encoded together. */
export const BATCH_ROWS = 8192;

/** Puts values in Arrow's layout. Throws a `Misfit` for one that the type cannot hold. */
export function encodeColumn(
  values: readonly unknown[],
  type: DataType,
  mayBeNull: (index: number) => boolean,
): Buffers {
  const validity = validityOf(values, mayBeNull);
  return { length: values.length, validity, ...contentsOf(values, type) };
}

function validityOf(
  values: readonly unknown[],
  mayBeNull: (index: number) => boolean,
): Uint8Array | undefined {
  let validity: Uint8Array | undefined;
  for (let i = 0; i < values.length; i++) {
    if (!isNull(values[i])) continue;
    if (!mayBeNull(i)) throw new Misfit(i, null, "a value, since it is not nullable");
    validity ??= fullBitmap(values.length);
    validity[i >> 3] = (validity[i >> 3] ?? 0) & ~(1 << (i & 7));
  }
  return validity;
}

function contentsOf(values: readonly unknown[], type: DataType): Contents {
  switch (type.kind) {
    case "decimal":
      return { values: encodeDecimals(values, type) };
    case "array":
      return arrays(values, type);
    case "map":
      return maps(values, type);
    case "struct":
      return structs(values, type);
    case "vector":
      return vectors(values, type);
    default:
      return scalarEncoders[type.kind](values);
  }
}

/** The value that holds an element, and the element's place in it. */
function ownerOf(offsets: Int32Array, element: number): [index: number, position: number] {
  const index = offsets.findIndex((offset) => offset > element) - 1;
  return [index, element - (offsets[index] ?? 0)];
}

function arrays(values: readonly unknown[], type: ArrayType): Contents {
  const offsets = offsetsFor(values, "an array", (v) => (Array.isArray(v) ? v.length : undefined));
  const elements: unknown[] = [];
  for (const value of values)
    for (const element of (value ?? []) as unknown[]) elements.push(element);
  const child = within(
    () => encodeColumn(elements, type.element, () => type.containsNull),
    (element) => {
      const [index, position] = ownerOf(offsets, element);
      return [index, `[${position}]`];
    },
  );
  return { offsets, children: [child] };
}

/** Equal for keys that a `Map` tells apart but a column does not, such as two equal Dates. */
function identityOf(key: unknown, type: DataType): unknown {
  if (type.kind === "float") return Math.fround(key as number);
  if (type.kind === "bigint") return BigInt(key as bigint | number);
  if (type.kind === "decimal") return parseDecimal(key as string, type);
  if (typeof key !== "object") return key;
  return inspect(key, { depth: null, maxArrayLength: null, maxStringLength: null, sorted: true });
}

function maps(values: readonly unknown[], type: MapType): Contents {
  const offsets = offsetsFor(values, "a Map", (value) => (isMap(value) ? value.size : undefined));
  const present = values.filter(isMap);
  const keys = present.flatMap((map) => [...map.keys()]);
  const items = present.flatMap((map) => [...map.values()]);
  const children = [
    within(
      () => encodeColumn(keys, type.key, () => false),
      (entry) => [ownerOf(offsets, entry)[0], ".keys()"],
    ),
    within(
      () => encodeColumn(items, type.value, () => type.valueContainsNull),
      (entry) => [ownerOf(offsets, entry)[0], `.get(${shown(keys[entry])})`],
    ),
  ];
  if (type.key.kind !== "string") {
    each(values, "a Map with distinct keys", (_, i) => {
      const own = keys.slice(offsets[i], offsets[i + 1]);
      return new Set(own.map((key) => identityOf(key, type.key))).size === own.length;
    });
  }
  return { offsets, children: [{ length: keys.length, children }] };
}

function structs(values: readonly unknown[], type: StructType): Contents {
  each(values, "an object", isRecord);
  const records = values as readonly (Record<string, unknown> | null | undefined)[];
  const children = type.fields.map(({ name, type, nullable }) => {
    // A missing field called `constructor` or `__proto__` is null, not what every object inherits.
    const inherited = name in Object.prototype;
    const members = Array.from(records, (record) =>
      isNull(record) || (inherited && !Object.hasOwn(record, name)) ? null : record[name],
    );
    return within(
      () => encodeColumn(members, type, (i) => nullable || isNull(values[i])),
      (index) => [index, `.${name}`],
    );
  });
  return { children };
}

const isWellFormed = ({ size, indices, values }: SparseVector): boolean =>
  (size | 0) === size &&
  size >= 0 &&
  indices.length === values.length &&
  indices.every((index, i) => index > (indices[i - 1] ?? -1) && index < size);

/** Typed arrays as a list column, copied in bulk. */
function packed(
  lists: readonly (Int32Array | Float64Array | undefined)[],
  Elements: typeof Int32Array | typeof Float64Array,
): Buffers {
  const { length } = lists;
  const offsets = offsetsFor(lists, "a vector", (list) => (list as ArrayLike<number>).length);
  const values = new Elements(offsets[length] ?? 0);
  lists.forEach((list, i) => values.set(list ?? [], offsets[i]));
  const validity = bitmapOf(length, (i) => lists[i] !== undefined);
  return { length, validity, offsets, children: [{ length: values.length, values }] };
}

function vectors(values: readonly unknown[], { size }: VectorType): Contents {
  each(
    values,
    size === undefined ? "a vector" : `a vector of size ${size}`,
    (value) => isVector(value) && (size === undefined || value.size === size),
  );
  const all = Array.from(values, (value) => (value ?? undefined) as Vector | undefined);
  const sparse = all.map((vector) => (vector?.kind === "sparse" ? vector : undefined));
  each(sparse, "a sparse vector with one ascending index for each value", (vector) =>
    isWellFormed(vector as SparseVector),
  );
  const kinds = all.map((vector) => vector && Number(vector.kind === "dense"));
  const sizes = sparse.map((vector) => vector?.size);
  const indices = sparse.map((vector) => vector?.indices);
  const elements = all.map((vector) => vector?.values);
  return {
    children: [
      encodeColumn(kinds, { kind: "byte" }, () => true),
      encodeColumn(sizes, { kind: "integer" }, () => true),
      packed(indices, Int32Array),
      packed(elements, Float64Array),
    ],
  };
}
