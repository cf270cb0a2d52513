import { kernel } from "../../engine/workers/kernel.js";
import type { Block } from "../numerics/block.js";
import { type Found, searchCenters } from "./center-search.js";
import { type Centers, squaredLength, storedOf } from "./points.js";
import { meanOf, type Tally, Transfers } from "./tally.js";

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
  /** How far each centre has moved since the last pass. Not set for the first. */
  readonly moves: Float64Array | undefined;
  /** For each row of the table, its centre. */
  readonly owners: Int32Array;
  /** For each row of the table, how much further than that, at least, every other centre is. */
  readonly leads: Float64Array;
  /** That of these blocks. */
  readonly tally: Tally;
}

/** Keeps rounding from making a lead too large. */
const SLACK = 1e-7;

/** Gives each row to its nearest centre. A row is not read while its lead lasts (Hamerly's bound). */
function assign(pass: Assignment): void {
  const { blocks, centers, moves, owners } = pass;
  const longest = moves === undefined ? Infinity : longestOf(moves);
  const losses = centers.squares.map((_, index) => longest + (moves?.[index] ?? 0));
  const list = new Int32Array(blocks.reduce((most, { rows }) => Math.max(most, rows), 0));
  for (const block of blocks) {
    if (moves === undefined) owners.fill(0, block.first, block.first + block.rows);
    const rows = rowsInDoubt(pass, block, losses, list);
    for (const found of searchCenters(block, centers, rows)) reassign(pass, block, found);
  }
}

export const assignKernel = kernel(import.meta.url, "assign", assign);

/** Takes from each lead the most that it can have lost, and lists the rows that have none left. */
function rowsInDoubt(
  { owners, leads }: Assignment,
  { first, rows }: Block,
  losses: Float64Array,
  list: Int32Array,
): Int32Array {
  let count = 0;
  for (let row = 0, at = first; row < rows; row++, at++) {
    const lead = (leads[at] ?? 0) - (losses[owners[at] ?? 0] ?? 0);
    leads[at] = lead;
    // A branch here would often be mispredicted.
    list[count] = row;
    count += 1 - Number(lead > 0);
  }
  return list.subarray(0, count);
}

/** Renews the leads of rows that were searched, and moves those that have a new centre. */
function reassign({ owners, leads, moves, tally }: Assignment, block: Block, found: Found): void {
  const { rows, nearest, least, second } = found;
  const transfers = new Transfers(tally, block, found);
  for (let i = 0; i < rows.length; i++) {
    const at = block.first + (rows[i] ?? 0);
    const from = owners[at] ?? 0;
    const to = (nearest[i] ?? 0) | 0;
    leads[at] = Math.sqrt(second[i] ?? 0) * (1 - SLACK) - Math.sqrt(least[i] ?? 0);
    if (moves !== undefined) {
      if (from === to) continue;
      transfers.note(i, from, -1);
    }
    transfers.note(i, to, 1);
    owners[at] = to;
  }
  transfers.settle();
}

export interface Move {
  readonly centers: Centers;
  readonly tallies: readonly Tally[];
  readonly cosine: boolean;
}

/** Moves each centre to the mean of its rows, if it has any, and gives how far each went. */
function move({ centers, tallies, cosine }: Move): Float64Array {
  const { values, squares } = centers;
  const width = values.length / squares.length;
  const mean = new Float64Array(width);
  const moves = new Float64Array(squares.length);
  for (let index = 0, offset = 0; index < squares.length; index++, offset += width) {
    if (!meanOf(tallies, index, mean) || (cosine && !normalize(mean))) continue;
    let step = 0;
    for (let j = 0; j < width; j++) step += ((mean[j] ?? 0) - (values[offset + j] ?? 0)) ** 2;
    moves[index] = Math.sqrt(step);
    values.set(mean, offset);
    squares[index] = squaredLength(mean);
  }
  return moves;
}

export const moveKernel = kernel(import.meta.url, "move", move);

export const longestOf = (moves: Float64Array): number =>
  moves.reduce((longest, each) => Math.max(longest, each), 0);

/** How some rows lie about the centres. */
export interface Outcome {
  readonly sizes: Float64Array;
  /** The weighted sum of squared distances. */
  readonly cost: number;
}

function outcome({ blocks, centers }: Pick<Assignment, "blocks" | "centers">): Outcome {
  const sizes = new Float64Array(centers.squares.length);
  let cost = 0;
  for (const block of blocks) {
    for (const { rows, nearest, least } of searchCenters(block, centers)) {
      for (let i = 0; i < rows.length; i++) {
        const owner = nearest[i] ?? 0;
        sizes[owner] = (sizes[owner] ?? 0) + 1;
        cost += (block.weights?.[rows[i] ?? 0] ?? 1) * (least[i] ?? 0);
      }
    }
  }
  return { sizes, cost };
}

export const outcomeKernel = kernel(import.meta.url, "outcome", outcome);
