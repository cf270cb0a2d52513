import { kernel } from "../../engine/workers/kernel.js";
import type { Block } from "../numerics/block.js";
import { addRow, type Centers, squaredDistance, squaredLength, storedOf } from "./points.js";

/* Lloyd's iteration. Under the cosine measure it runs on rows and centres of length 1. */

/** Scales each row to a length of 1. It gives false at a row that has no direction. */
export const normalizeKernel = kernel(import.meta.url, "normalize", (blocks: readonly Block[]) => {
  for (const block of blocks) {
    for (let row = 0; row < block.rows; row++) {
      const stored = storedOf(block, row);
      if (!normalize(stored)) return false;
      if (block.sparse !== undefined) continue;
      stored.forEach((value, j) => (block.values[j * block.rows + row] = value));
    }
  }
  return true;
});

/** Scales values to a length of 1, unless all are 0. */
export function normalize(values: Float64Array): boolean {
  const { length } = values;
  let largest = 0;
  for (let i = 0; i < length; i++) largest = Math.max(largest, Math.abs(values[i] ?? 0));
  if (largest === 0) return false;
  // Without this step, squares could overflow or vanish.
  for (let i = 0; i < length; i++) values[i] = (values[i] ?? 0) / largest;
  const norm = Math.sqrt(squaredLength(values));
  for (let i = 0; i < length; i++) values[i] = (values[i] ?? 0) / norm;
  return true;
}

export interface Assignment {
  readonly blocks: readonly Block[];
  readonly centers: Centers;
  /** The furthest that a centre has moved since the last pass. Infinite before the first. */
  readonly moved: number;
  /** For each row of the table, its centre. */
  readonly owners: Int32Array;
  /** For each row of the table, a distance within which there is no other centre. */
  readonly bounds: Float64Array;
  /** Gets the weighted sum of each centre's rows in these blocks. */
  readonly sums: Float64Array;
}

/** What some rows add to each cluster. */
export interface Tally {
  readonly sums: Float64Array;
  readonly weights: Float64Array;
  readonly sizes: Float64Array;
  /** The weighted sum of squared distances. */
  readonly cost: number;
}

/** Keeps rounding from making a bound too large. */
const SLACK = 1 - 1e-7;

/** Gives each row to its nearest centre. Hamerly's bound spares most rows the search. */
function assign({ blocks, centers, moved, owners, bounds, sums }: Assignment): Tally {
  const k = centers.squares.length;
  const [weights, sizes] = [new Float64Array(k), new Float64Array(k)];
  let cost = 0;
  sums.fill(0);
  for (const block of blocks) {
    for (let row = 0, at = block.first; row < block.rows; row++, at++) {
      let bound = (bounds[at] ?? 0) - moved;
      let owner = bound > 0 ? (owners[at] ?? 0) : 0;
      let least = squaredDistance(block, row, centers, owner);
      if (!(bound > 0 && least < bound * bound)) {
        let second = Infinity;
        for (let other = 0, known = owner; other < k; other++) {
          if (other === known) continue;
          const distance = squaredDistance(block, row, centers, other);
          if (distance < least || (distance === least && other < owner)) {
            second = least;
            least = distance;
            owner = other;
          } else if (distance < second) second = distance;
        }
        bound = Math.sqrt(second) * SLACK;
        owners[at] = owner;
      }
      bounds[at] = bound;
      const weight = block.weights?.[row] ?? 1;
      addRow(block, row, weight, sums, owner * block.width);
      weights[owner] = (weights[owner] ?? 0) + weight;
      sizes[owner] = (sizes[owner] ?? 0) + 1;
      cost += weight * least;
    }
  }
  return { sums, weights, sizes, cost };
}

export const assignKernel = kernel(import.meta.url, "assign", assign);

export interface Move {
  readonly centers: Centers;
  readonly tallies: readonly Tally[];
  readonly cosine: boolean;
}

/** Moves each centre to the mean of its rows, if it has any, and gives the longest move. */
function move({ centers, tallies, cosine }: Move): number {
  const { values, squares } = centers;
  const width = values.length / squares.length;
  const mean = new Float64Array(width);
  let longest = 0;
  for (let index = 0, offset = 0; index < squares.length; index++, offset += width) {
    const weight = tallies.reduce((total, { weights }) => total + (weights[index] ?? 0), 0);
    if (weight === 0) continue;
    mean.fill(0);
    for (const { sums } of tallies) {
      for (let j = 0; j < width; j++) mean[j] = (mean[j] ?? 0) + (sums[offset + j] ?? 0);
    }
    for (let j = 0; j < width; j++) mean[j] = (mean[j] ?? 0) / weight;
    if (cosine && !normalize(mean)) continue;
    let step = 0;
    for (let j = 0; j < width; j++) step += ((mean[j] ?? 0) - (values[offset + j] ?? 0)) ** 2;
    longest = Math.max(longest, step);
    values.set(mean, offset);
    squares[index] = squaredLength(mean);
  }
  return Math.sqrt(longest);
}

export const moveKernel = kernel(import.meta.url, "move", move);
