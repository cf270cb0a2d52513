import { kernel } from "../../engine/workers/kernel.js";
import type { Block } from "../numerics/block.js";
import { randomFor } from "../numerics/random.js";
import { type Found, searchCenters } from "./center-search.js";
import { assignKernel, longestOf, moveKernel } from "./lloyd.js";
import {
  type Centers,
  emptyCenters,
  placeCenter,
  type SparseBlock,
  squaredDistance,
} from "./points.js";
import { emptyTally } from "./tally.js";

/* The first centres: rounds that draw candidates from the table, then a choice among those. */

export interface Round {
  readonly blocks: readonly Block[];
  /** The candidates of the last round, and how many came before them. */
  readonly fresh: Block;
  readonly earlier: number;
  /** For each row of the table, its nearest candidate and the squared distance to it. */
  readonly owners: Int32Array;
  readonly costs: Float64Array;
  /** How many rows to draw for the next round. */
  readonly count: number;
  readonly seed: number;
}

/** A row in a race. The earliest are a weighted sample without replacement. */
export interface Draw {
  readonly row: number;
  readonly time: number;
}

export const earliest = (draws: Draw[], count: number): Draw[] =>
  draws.sort((a, b) => a.time - b.time || a.row - b.row).slice(0, count);

export interface RoundResult {
  readonly draws: Draw[];
  /** The weight of the rows that each candidate is nearest to. A repeated one has none. */
  readonly weights: Float64Array;
}

/** Candidates are made dense in batches of about this many values. */
const BATCH_VALUES = 2 ** 16;

/** Gives each row to the nearest fresh candidate, if that is nearer than the earlier ones. */
function measure(task: Round): void {
  const { blocks, fresh, earlier } = task;
  const most = Math.ceil(BATCH_VALUES / fresh.width);
  let batch = emptyCenters(0, fresh.width);
  for (let start = 0; start < fresh.rows; start += most) {
    const count = Math.min(most, fresh.rows - start);
    if (count !== batch.squares.length) batch = emptyCenters(count, fresh.width);
    for (let i = 0; i < count; i++) placeCenter(fresh, start + i, batch, i);
    for (const block of blocks) {
      for (const found of searchCenters(block, batch))
        keepNearer(task, block, found, earlier + start);
    }
  }
}

/** The batch that was searched has `before` candidates before it. */
function keepNearer(
  { owners, costs }: Round,
  { first }: Block,
  found: Found,
  before: number,
): void {
  const { rows, nearest, least } = found;
  for (let i = 0; i < rows.length; i++) {
    const at = first + (rows[i] ?? 0);
    const cost = least[i] ?? 0;
    if (before > 0 && cost >= (costs[at] ?? 0)) continue;
    costs[at] = cost;
    owners[at] = before + (nearest[i] ?? 0);
  }
}

/** Measures the rows against the fresh candidates, and draws by weight times cost. */
function round(task: Round): RoundResult {
  const { blocks, fresh, earlier, owners, costs, count, seed } = task;
  measure(task);
  const weights = new Float64Array(earlier + fresh.rows);
  let draws: Draw[] = [];
  let latest = Infinity;
  for (const block of blocks) {
    const random = randomFor(seed, weights.length, block.first);
    for (let row = 0, at = block.first; row < block.rows; row++, at++) {
      let rate = block.weights?.[row] ?? 1;
      if (weights.length > 0) {
        const owner = owners[at] ?? 0;
        weights[owner] = (weights[owner] ?? 0) + rate;
        rate *= costs[at] ?? 0;
      }
      // The time is at least `uniform / rate`, so few rows need the logarithm.
      const uniform = random();
      if (!(rate > 0) || uniform / rate > latest) continue;
      if (draws.push({ row: at, time: -Math.log1p(-uniform) / rate }) < 2 * count) continue;
      draws = earliest(draws, count);
      latest = draws.at(-1)?.time ?? Infinity;
    }
  }
  return { draws, weights };
}

export const roundKernel = kernel(import.meta.url, "round", round);

export interface Choice {
  /** With the weights of the rows that they stand for. */
  readonly candidates: SparseBlock;
  readonly k: number;
  readonly cosine: boolean;
  readonly seed: number;
}

const MOST_ITERATIONS = 30;

/** Clusters the candidates. There are fewer than `k` centres only if fewer are distinct. */
function choose({ candidates, k, cosine, seed }: Choice): Centers {
  const chosen = spreadOut(candidates, k, randomFor(seed));
  const centers = emptyCenters(chosen.length, candidates.width);
  chosen.forEach((row, index) => placeCenter(candidates, row, centers, index));
  const pass = {
    blocks: [candidates],
    centers,
    owners: new Int32Array(candidates.rows),
    leads: new Float64Array(candidates.rows),
    tally: emptyTally(chosen.length, candidates.width),
  };
  let moves: Float64Array | undefined;
  for (let i = 0; i < MOST_ITERATIONS && (moves === undefined || longestOf(moves) > 0); i++) {
    assignKernel.run({ ...pass, moves });
    moves = moveKernel.run({ centers, tallies: [pass.tally], cosine });
  }
  return centers;
}

export const chooseKernel = kernel(import.meta.url, "choose", choose);

/** Greedy k-means++: each next row is the best of a few that are drawn by weight times cost. */
function spreadOut(block: SparseBlock, k: number, random: () => number): number[] {
  const weights = block.weights ?? new Float64Array(block.rows).fill(1);
  const center = emptyCenters(1, block.width);
  const total = (values: Float64Array): number => values.reduce((sum, each) => sum + each, 0);
  const draw = (masses: Float64Array): number => {
    let left = random() * total(masses);
    const row = masses.findIndex((mass) => (left -= mass) < 0);
    return row < 0 ? masses.findLastIndex((mass) => mass > 0) : row;
  };
  const costsOf = (row: number): Float64Array => {
    placeCenter(block, row, center, 0);
    return weights.map((weight, other) => weight * squaredDistance(block, other, center, 0));
  };

  const first = draw(weights);
  const chosen = [first];
  let costs = costsOf(first);
  while (chosen.length < k && total(costs) > 0) {
    const before = costs;
    const trials = Array.from({ length: 2 + Math.floor(Math.log(k)) }, () => {
      const row = draw(before);
      return { row, after: costsOf(row).map((cost, i) => Math.min(cost, before[i] ?? 0)) };
    });
    const best = trials.reduce((a, b) => (total(b.after) < total(a.after) ? b : a));
    chosen.push(best.row);
    costs = best.after;
  }
  return chosen;
}
