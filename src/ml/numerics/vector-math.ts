import { DenseVector, SparseVector, type Vector } from "../../engine/types/vector.js";

/* What the engine's vector functions do, for one vector in memory. */

/** Visits the stored elements, by ascending index. */
export function eachStored(vector: Vector, visit: (index: number, value: number) => void): void {
  const { values } = vector;
  const indices = vector.kind === "sparse" ? vector.indices : undefined;
  for (let i = 0; i < values.length; i++) visit(indices?.[i] ?? i, values[i] ?? 0);
}

/** The sum of the elements, each times its weight. */
export function dot(vector: Vector, weights: ArrayLike<number>): number {
  const { values } = vector;
  let sum = 0;
  if (vector.kind === "dense") {
    for (let i = 0; i < values.length; i++) sum += (values[i] ?? 0) * (weights[i] ?? 0);
  } else {
    const { indices } = vector;
    for (let i = 0; i < values.length; i++)
      sum += (values[i] ?? 0) * (weights[indices[i] ?? 0] ?? 0);
  }
  return sum;
}

/** The same kind of vector, with another value for each stored element. */
export function mapStored(
  vector: Vector,
  change: (value: number, index: number) => number,
): Vector {
  const indices = vector.kind === "sparse" ? vector.indices.slice() : undefined;
  const values = new Float64Array(vector.values.length);
  for (let i = 0; i < values.length; i++)
    values[i] = change(vector.values[i] ?? 0, indices?.[i] ?? i);
  return indices === undefined
    ? new DenseVector(values)
    : new SparseVector(vector.size, indices, values);
}

export function toDense(vector: Vector): DenseVector {
  if (vector.kind === "dense") return vector;
  const values = new Float64Array(vector.size);
  eachStored(vector, (index, value) => (values[index] = value));
  return new DenseVector(values);
}

/** As in MLlib, an assembled vector is whichever kind is smaller. */
const isBestSparse = (nonZeros: number, size: number): boolean => 3 * (nonZeros + 1) < 2 * size;

/** Numbers and vectors end to end. */
export function concatenate(parts: readonly (number | Vector)[]): Vector {
  const indices: number[] = [];
  const values: number[] = [];
  let size = 0;
  const keep = (index: number, value: number): void => {
    if (value === 0) return;
    indices.push(size + index);
    values.push(value);
  };
  for (const part of parts) {
    if (typeof part === "number") keep(0, part);
    else eachStored(part, keep);
    size += typeof part === "number" ? 1 : part.size;
  }
  if (isBestSparse(values.length, size)) {
    return new SparseVector(size, new Int32Array(indices), new Float64Array(values));
  }
  const elements = new Float64Array(size);
  indices.forEach((index, i) => (elements[index] = values[i] ?? 0));
  return new DenseVector(elements);
}

/** What `concatenate` gives for numbers alone. The array becomes the vector's, if that is dense. */
export function compact(values: Float64Array): Vector {
  let nonZeros = 0;
  for (let i = 0; i < values.length; i++) {
    // A -0 becomes the 0 that a sparse vector would give.
    if (values[i] === 0) values[i] = 0;
    else nonZeros++;
  }
  const dense = new DenseVector(values);
  return isBestSparse(nonZeros, values.length) ? concatenate([dense]) : dense;
}
