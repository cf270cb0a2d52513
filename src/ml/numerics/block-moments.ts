import { kernel } from "../../engine/workers/kernel.js";
import { type Block, BLOCK_ROWS, columnOf } from "./block.js";

/** Weighted sums of each feature and, last, of the label, measured from an origin. */
export interface ShiftedSums {
  readonly weight: number;
  readonly squaredWeight: number;
  readonly sums: Float64Array;
  readonly squares: Float64Array;
  readonly classWeights: Float64Array;
}

interface SumsPass {
  readonly blocks: readonly Block[];
  readonly origin: Float64Array;
  /** It is 0 if the label is no class. */
  readonly classes: number;
}

/** The first row that has weight, with its label. From there, a constant is exactly 0. */
export function originOf(blocks: readonly Block[], width: number): Float64Array {
  const origin = new Float64Array(width + 1);
  for (const { rows, values, sparse, labels, weights } of blocks) {
    const row = weights?.findIndex((weight) => weight > 0) ?? 0;
    if (row < 0) continue;
    if (sparse === undefined)
      for (let j = 0; j < width; j++) origin[j] = values[j * rows + row] ?? 0;
    for (let i = sparse?.starts[row] ?? 0; i < (sparse?.starts[row + 1] ?? 0); i++) {
      origin[sparse?.indices[i] ?? 0] = values[i] ?? 0;
    }
    origin[width] = labels[row] ?? 0;
    break;
  }
  return origin;
}

export const sumsKernel = kernel(import.meta.url, "shiftedSums", sumsOf);

const ONES = new Float64Array(BLOCK_ROWS).fill(1);

function sumsOf({ blocks, origin, classes }: SumsPass): ShiftedSums {
  const sums = new Float64Array(origin.length);
  const squares = new Float64Array(origin.length);
  const stored = new Float64Array(origin.length);
  const classWeights = new Float64Array(classes);
  const add = (j: number, value: number, share: number): void => {
    const offset = value - (origin[j] ?? 0);
    sums[j] = (sums[j] ?? 0) + share * offset;
    squares[j] = (squares[j] ?? 0) + share * offset * offset;
    stored[j] = (stored[j] ?? 0) + share;
  };
  const addColumn = (j: number, values: Float64Array, weights: Float64Array): void => {
    const start = origin[j] ?? 0;
    let sum = 0;
    let square = 0;
    for (let row = 0; row < values.length; row++) {
      const share = weights[row] ?? 0;
      if (share === 0) continue;
      const offset = (values[row] ?? 0) - start;
      sum += share * offset;
      square += share * offset * offset;
    }
    sums[j] = (sums[j] ?? 0) + sum;
    squares[j] = (squares[j] ?? 0) + square;
  };
  let [weight, squaredWeight, sparseWeight] = [0, 0, 0];
  for (const block of blocks) {
    const { rows, width, values, sparse, labels, weights = ONES } = block;
    for (let j = 0; j < width && sparse === undefined; j++)
      addColumn(j, columnOf(block, j), weights);
    addColumn(width, labels, weights);
    for (let row = 0; row < rows; row++) {
      const share = weights[row] ?? 0;
      if (share === 0) continue;
      const label = labels[row] ?? 0;
      if (classes > 0) classWeights[label] = (classWeights[label] ?? 0) + share;
      weight += share;
      squaredWeight += share * share;
      if (sparse === undefined) continue;
      sparseWeight += share;
      for (let i = sparse.starts[row] ?? 0; i < (sparse.starts[row + 1] ?? 0); i++) {
        add(sparse.indices[i] ?? 0, values[i] ?? 0, share);
      }
    }
  }
  // What a sparse row does not store is 0.
  for (let j = 0; j < origin.length - 1; j++) add(j, 0, sparseWeight - (stored[j] ?? 0));
  return { weight, squaredWeight, sums, squares, classWeights };
}

/** The weighted moments of each feature and, last, of the label. */
export interface WeightedMoments {
  readonly weight: number;
  readonly means: Float64Array;
  /** Of the population. */
  readonly deviations: Float64Array;
  /** What turns those into MLlib's sample standard deviations. */
  readonly sampleFactor: number;
  readonly classWeights: Float64Array;
}

export function momentsFrom(parts: readonly ShiftedSums[], origin: Float64Array): WeightedMoments {
  const total = (pick: (part: ShiftedSums) => number | undefined): number =>
    parts.reduce((sum, part) => sum + (pick(part) ?? 0), 0);
  const weight = total((part) => part.weight);
  const shifts = origin.map((_, j) => total(({ sums }) => sums[j]) / weight);
  const unbiased = 1 - total((part) => part.squaredWeight) / weight ** 2;
  return {
    weight,
    means: shifts.map((shift, j) => (origin[j] ?? 0) + shift),
    deviations: shifts.map((shift, j) =>
      Math.sqrt(Math.max(0, total(({ squares }) => squares[j]) / weight - shift * shift)),
    ),
    sampleFactor: unbiased > 0 ? 1 / Math.sqrt(unbiased) : 1,
    classWeights: Float64Array.from(parts[0]?.classWeights ?? [], (_, k) =>
      total(({ classWeights }) => classWeights[k]),
    ),
  };
}
