import { randomFor } from "../../numerics/random.js";
import type { Workspace } from "./workspace.js";
import { type Growth, usesAllFeatures } from "./growth.js";
import type { Span } from "./shares.js";

const [ROWS_KEY, FEATURES_KEY] = [0, 1];

/** Draws from the shard in a workspace into the start of its `order`, and gives the number. */
export function drawRows(workspace: Workspace, { from, to }: Span): number {
  const { draws, growth, order, weights } = workspace;
  const rate = growth.subsamplingRate;
  const rows = to - from;
  if (draws === undefined && weights === undefined && rate === 1) {
    workspace.wasm.enumerate(workspace.at(0), workspace.at(rows));
    return rows;
  }
  const random = randomFor(growth.seed, growth.index, ROWS_KEY, from);
  const poisson = poissonCounts(rate);
  let drawn = 0;
  for (let row = 0; row < rows; row++) {
    if (weights !== undefined && (weights[row] ?? 0) === 0) continue;
    let times = 1;
    if (draws !== undefined) draws[row] = times = poisson(random());
    else if (rate < 1) times = Number(random() < rate);
    order[drawn] = row;
    // This is 1 unless `times` is 0, without a branch that could not be foreseen.
    drawn += (times + 255) >> 8;
  }
  return drawn;
}

/** Gives the Poisson count at a quantile, which must be below 1. The mean is at most 1. */
function poissonCounts(mean: number): (quantile: number) => number {
  const atMost = new Float64Array(16);
  // A search starts from the least count in the quantile's 256th, and so seldom takes a step.
  const least = new Uint8Array(256);
  for (let count = 0, chance = Math.exp(-mean), below = 0; count < atMost.length;) {
    atMost[count] = below += chance;
    chance *= mean / ++count;
    least.fill(count, Math.ceil(below * 256));
  }
  return (quantile) => {
    let count = least[(quantile * 256) | 0] ?? 0;
    while ((atMost[count] ?? 1) <= quantile) count++;
    return count;
  };
}

/** For a sample that came out empty: there must be something to predict. */
export const withAllRows = (growth: Growth): Growth => ({
  ...growth,
  subsamplingRate: 1,
  bootstrap: false,
});

/**
 * The features that a node may split on. They are drawn from all the features, as in MLlib, but
 * only those among `candidates` matter, so the others need not be visited.
 */
export function drawFeatures(growth: Growth, node: number, candidates: Int32Array): Int32Array {
  if (usesAllFeatures(growth)) return candidates;
  const random = randomFor(growth.seed, growth.index, FEATURES_KEY, node);
  const drawn: number[] = [];
  const { featuresPerNode, data } = growth;
  for (let i = 0; i < candidates.length && drawn.length < featuresPerNode; i++) {
    if (random() * (data.width - i) < featuresPerNode - drawn.length)
      drawn.push(candidates[i] ?? 0);
  }
  return new Int32Array(drawn);
}
