import { SparseVector } from "../../../types/vector.js";
import type { MllibParam } from "../../mllib.js";
import type { Literal } from "../connect/protocol/expression.js";

export function paramLiteral(value: MllibParam): Literal {
  if (typeof value === "string") return { string: value };
  if (typeof value === "boolean") return { boolean: value };
  return typeof value === "number" ? { double: value } : { integer: value.int };
}

/* Each reader gives `undefined` for a literal of another kind. */

export const readNumber = ({ double, integer, long }: Literal): number | undefined =>
  double ?? integer ?? (long === undefined ? undefined : Number(long));

export const readStrings = ({ specializedArray, array }: Literal): readonly string[] | undefined =>
  specializedArray?.strings?.values ?? array?.elements?.map(({ string = "" }) => string);

const DENSE = 1;

/** A vector is a struct of its kind, size, indices and values. */
export function readVector({ struct }: Literal): Float64Array | undefined {
  const [kind, size, indices, values] = struct?.elements ?? [];
  const doubles = values?.specializedArray?.doubles;
  if (kind?.byte === undefined || doubles === undefined) return undefined;
  const stored = Float64Array.from(doubles.values ?? []);
  if (kind.byte === DENSE) return stored;
  const slots = Int32Array.from(indices?.specializedArray?.ints?.values ?? []);
  return Float64Array.from(new SparseVector(size?.integer ?? 0, slots, stored).toArray());
}
