import { randomFor } from "../../numerics/random.js";
import { type Growth, type Sample, usesAllFeatures } from "./growth.js";
import type { Span } from "./shares.js";

const [ROWS_KEY, FEATURES_KEY] = [0, 1];

/** Draws from a shard's rows into the start of its span of `order`, and gives their number. */
export function drawRows(growth: Growth, { order, draws }: Sample, { from, to }: Span): number {
  const { subsamplingRate: rate, data } = growth;
  const random = randomFor(growth.seed, growth.index, ROWS_KEY, from);
  const poisson = poissonCounts(rate);
  let end = from;
  for (let row = from; row < to; row++) {
    if (data.weights?.[row] === 0) continue;
    let times = 1;
    if (draws !== undefined) draws[row] = times = poisson(random());
    else if (rate < 1) times = Number(random() < rate);
    order[end] = row - from;
    end += Number(times > 0);
  }
  return end - from;
}

/** Gives the Poisson count at a quantile, which must be below 1. The mean is at most 1. */
function poissonCounts(mean: number): (quantile: number) => number {
  const atMost = new Float64Array(16);
  for (let count = 0, chance = Math.exp(-mean), below = 0; count < atMost.length;) {
    atMost[count] = below += chance;
    chance *= mean / ++count;
  }
  const [none = 0, one = 0, two = 0] = atMost;
  return (quantile) => {
    // The likely counts take no branch, which could not be foreseen.
    let count = Number(none <= quantile) + Number(one <= quantile) + Number(two <= quantile);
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
