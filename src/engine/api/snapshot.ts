import { isDate, isMap, isUint8Array } from "node:util/types";
import { isRecord } from "../errors/wrong-argument.js";
import type { DataType } from "../types/data-type.js";
import { DenseVector, isVector, SparseVector } from "../types/vector.js";

/** A missing `constructor` or `toString` is missing, though every object inherits one. */
export const cellOf = (row: object, name: string): unknown =>
  name in Object.prototype && !Object.hasOwn(row, name) ? undefined : Reflect.get(row, name);

/**
 * A copy that later changes to the value do not reach, for a plan to hold. A value that is not of
 * its type stays as it is, to be refused when it is encoded.
 */
export function snapshot(value: unknown, type: DataType): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (isDate(value)) return new Date(value.getTime());
  if (isUint8Array(value)) return new Uint8Array(value);
  if (isVector(value)) {
    return value.kind === "dense"
      ? new DenseVector(value.values.slice())
      : new SparseVector(value.size, value.indices.slice(), value.values.slice());
  }
  if (type.kind === "array" && Array.isArray(value)) {
    return Array.from(value, (element) => snapshot(element, type.element));
  }
  if (type.kind === "map" && isMap(value)) {
    return new Map(
      Array.from(value, ([key, item]) => [snapshot(key, type.key), snapshot(item, type.value)]),
    );
  }
  if (type.kind === "struct" && isRecord(value)) {
    return Object.fromEntries(
      type.fields.map((field) => [field.name, snapshot(cellOf(value, field.name), field.type)]),
    );
  }
  return value;
}
