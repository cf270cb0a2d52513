import { AnalysisError } from "../engine/errors/errors.js";
import { DenseVector, SparseVector } from "../engine/types/vector.js";
import { shown } from "./stage/parameters.js";

const MAX_SIZE = 2 ** 31 - 1;

function refuse(maker: string, problem: string): never {
  throw new AnalysisError({ message: `Vectors.${maker}: ${problem}` });
}

function numbersOf(maker: string, name: string, list: unknown): Float64Array {
  const isList = Array.isArray(list) || (ArrayBuffer.isView(list) && "length" in list);
  if (!isList) refuse(maker, `${name} must be an array of numbers, but is ${shown(list)}.`);
  return Float64Array.from(list as ArrayLike<unknown>, (item, i) =>
    typeof item === "number"
      ? item
      : refuse(maker, `${name}[${i}] must be a number, but is ${shown(item)}.`),
  );
}

/** Makes vectors. Each holds a copy of what it was given. */
export const Vectors = {
  /** A vector that stores every element: `Vectors.dense([1, 0, 3])`. */
  dense(values: ArrayLike<number>): DenseVector {
    return new DenseVector(numbersOf("dense", "values", values));
  },

  /** A vector that is zero except at `indices`, which ascend: `Vectors.sparse(3, [0, 2], [1, 3])`. */
  sparse(size: number, indices: ArrayLike<number>, values: ArrayLike<number>): SparseVector {
    if (!Number.isInteger(size) || size < 0 || size > MAX_SIZE) {
      refuse("sparse", `size must be a whole number from 0 to ${MAX_SIZE}, but is ${shown(size)}.`);
    }
    const positions = numbersOf("sparse", "indices", indices);
    const stored = numbersOf("sparse", "values", values);
    if (positions.length !== stored.length) {
      const lengths = `${positions.length} and ${stored.length}`;
      refuse("sparse", `indices and values must have one length, but have ${lengths}.`);
    }
    positions.forEach((index, i) => {
      if (!Number.isInteger(index) || index < 0 || index >= size) {
        const range = `a whole number of at least 0 and below the size, ${size}`;
        refuse("sparse", `indices[${i}] must be ${range}, but is ${index}.`);
      }
      const previous = positions[i - 1] ?? -1;
      if (index <= previous) {
        refuse("sparse", `indices must ascend, but ${index} follows ${previous}.`);
      }
    });
    return new SparseVector(size, Int32Array.from(positions), stored);
  },
};
