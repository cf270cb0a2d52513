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
  const sums = new Sums(origin);
  const classWeights = new Float64Array(classes);
  let [weight, squaredWeight] = [0, 0];
  for (const block of blocks) {
    const { rows, width, sparse, labels, weights = ONES.subarray(0, rows) } = block;
    const [own, squared] = weigh(labels, weights, classWeights);
    weight += own;
    squaredWeight += squared;
    sums.addColumn(width, labels, weights);
    if (sparse === undefined) {
      for (let j = 0; j < width; j++) sums.addColumn(j, columnOf(block, j), weights);
    } else {
      sums.addStored(block.values, sparse, weights);
    }
  }
  sums.addZeros();
  return { weight, squaredWeight, sums: sums.sums, squares: sums.squares, classWeights };
}

/** Adds to the weights of any classes, and gives the sums of the weights and of their squares. */
function weigh(
  labels: Float64Array,
  weights: Float64Array,
  classWeights: Float64Array,
): [number, number] {
  let sum = 0;
  let squares = 0;
  for (let row = 0; row < weights.length; row++) {
    const share = weights[row] ?? 0;
    const label = labels[row] ?? 0;
    if (classWeights.length > 0) classWeights[label] = (classWeights[label] ?? 0) + share;
    sum += share;
    squares += share * share;
  }
  return [sum, squares];
}

class Sums {
  readonly sums: Float64Array;
  readonly squares: Float64Array;
  /** The weight of the sparse rows that store each feature. */
  readonly #stored: Float64Array;
  /** It adds up in the same order, so a feature that they all store has exactly no zeros. */
  #sparseWeight = 0;

  constructor(private readonly origin: Float64Array) {
    this.sums = new Float64Array(origin.length);
    this.squares = new Float64Array(origin.length);
    this.#stored = new Float64Array(origin.length);
  }

  addColumn(j: number, values: Float64Array, weights: Float64Array): void {
    const origin = this.origin[j] ?? 0;
    let sum = this.sums[j] ?? 0;
    let squares = this.squares[j] ?? 0;
    for (let row = 0; row < values.length; row++) {
      const share = weights[row] ?? 0;
      if (share === 0) continue;
      const offset = (values[row] ?? 0) - origin;
      sum += share * offset;
      squares += share * offset * offset;
    }
    this.sums[j] = sum;
    this.squares[j] = squares;
  }

  addStored(
    values: Float64Array,
    { starts, indices }: NonNullable<Block["sparse"]>,
    weights: Float64Array,
  ): void {
    for (let row = 0; row < weights.length; row++) {
      const share = weights[row] ?? 0;
      if (share === 0) continue;
      this.#sparseWeight += share;
      for (let i = starts[row] ?? 0; i < (starts[row + 1] ?? 0); i++) {
        this.#add(indices[i] ?? 0, values[i] ?? 0, share);
      }
    }
  }

  /** Adds what the sparse rows do not store. */
  addZeros(): void {
    for (let j = 0; j < this.origin.length - 1; j++)
      this.#add(j, 0, this.#sparseWeight - (this.#stored[j] ?? 0));
  }

  #add(j: number, value: number, share: number): void {
    const offset = value - (this.origin[j] ?? 0);
    this.sums[j] = (this.sums[j] ?? 0) + share * offset;
    this.squares[j] = (this.squares[j] ?? 0) + share * offset * offset;
    this.#stored[j] = (this.#stored[j] ?? 0) + share;
  }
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
