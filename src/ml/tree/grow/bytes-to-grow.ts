import { type Growth, histogramLength, usesAllFeatures } from "./growth.js";
import { groupsOf, isSharded, longestOf, mostForks, shardsOf } from "./shards.js";
import { workspaceBytesPerRow } from "./workspace.js";

/** The most that the histograms in one workspace take. */
export function levelBytes(growth: Growth): number {
  const count = isSharded(growth) ? Math.min(2 * mostForks(growth), 2 ** growth.maxDepth) : 1;
  return count * 8 * histogramLength(growth);
}

/** How much of a fit goes on at one time. */
export interface Load {
  readonly numTrees: number;
  /** How many trees grow side by side. If 1, it has all the threads. */
  readonly atOnce: number;
  readonly threads: number;
}

/** About the most that a fit holds while its trees grow, with the binned rows. */
export function bytesToGrow(growth: Growth, { numTrees, atOnce, threads }: Load): number {
  const { data, maxDepth, minCount, numClasses, subsamplingRate } = growth;
  const rows = data.bins.byteLength + (data.sparse?.indices.byteLength ?? 0) + 40 * data.rows;
  const shards = shardsOf(growth);
  const level = levelBytes(growth);
  const ancestors = (usesAllFeatures(growth) ? maxDepth + 1 : 0) * 8 * histogramLength(growth);
  const thread = longestOf(shards) * workspaceBytesPerRow(growth) + level + ancestors;
  // Each group of shards has a copy of a level's histograms, and the level above is still held.
  const copies = isSharded(growth) ? 1 + (atOnce === 1 ? groupsOf(growth).length : 1) : 0;
  // A tree that only its rows limit has about a node for each: many leaves are pure sooner.
  const nodes = Math.min(2 ** (maxDepth + 1), (data.rows * subsamplingRate) / minCount);
  const tree = nodes * (48 + 8 * numClasses);
  return (
    rows +
    Math.min(threads, atOnce * shards.length) * thread +
    atOnce * (5 * data.rows + copies * level + 2 * tree) +
    numTrees * tree
  );
}
