import type { BinnedRows } from "./bins.js";
import type { Impurity } from "./settings.js";

/** All that decides one tree, as any thread is told it. */
export interface Growth {
  readonly data: BinnedRows;
  /** What the tree is fitted to, for each row: the label, or in boosting what is left of it. */
  readonly targets: Float64Array;
  readonly impurity: Impurity;
  /** 0 if the targets are numbers. */
  readonly numClasses: number;
  /**
   * Rows are summed up in this many numbers: their weight and their weighted sum of targets, or the
   * weight of each class. If rows have weights, their count comes last. The numbers are added in
   * pairs, so a 0 may fill them up.
   */
  readonly stride: number;
  readonly maxDepth: number;
  /** What each side of a split needs. */
  readonly minCount: number;
  readonly minWeight: number;
  readonly minGain: number;
  readonly featuresPerNode: number;
  /** A feature with at most this many categories is tried with every subset of them. */
  readonly mostUnordered: number;
  readonly subsamplingRate: number;
  readonly bootstrap: boolean;
  readonly seed: number;
  /** The tree's place in its ensemble, which sets its draws apart. */
  readonly index: number;
}

/** The rows that one tree learns from. */
export interface Sample {
  /** Each shard's span has the indices, within the shard, of its rows. A node has a part of each. */
  readonly order: Int32Array;
  /** With `bootstrap`: how often each row of the table was drawn. */
  readonly draws: Uint8Array | undefined;
}

/** A way to divide a node's rows. */
export interface Split {
  readonly feature: number;
  /** 1 for each of the feature's bins that goes left, and 0 for the others. */
  readonly goesLeft: Uint8Array;
}

/** The weight of the rows that are summed up at `at`. */
export function weightAt({ numClasses }: Growth, sums: Float64Array, at: number): number {
  let weight = sums[at] ?? 0;
  for (let k = 1; k < numClasses; k++) weight += sums[at + k] ?? 0;
  return weight;
}

/** Their number, which unlike a weight stays exact when sums are subtracted. */
export const countAt = (growth: Growth, sums: Float64Array, at: number): number =>
  growth.data.weights === undefined
    ? weightAt(growth, sums, at)
    : (sums[at + growth.stride - 1] ?? 0);

/** The length of a histogram. */
export const histogramLength = ({ data, stride }: Growth): number => data.ceilings.length * stride;

/** Whether each node looks at every feature, so that its histogram serves its children too. */
export const usesAllFeatures = ({ data, featuresPerNode }: Growth): boolean =>
  featuresPerNode >= data.width;

/** While a tree grows, its root is node 1, and the children of `n` are `2n` and `2n + 1`. */
export const ROOT = 1;

export const depthOf = (node: number): number => 31 - Math.clz32(node);
