import * as Effect from "effect/Effect";
import type { TypedsetError } from "../../../engine/errors/errors.js";
import type { FeatureSet } from "../../input/feature-set.js";
import type { StageTable } from "../../stage/stage-table.js";
import { benchBytesPerRow } from "./bench.js";
import { type Growth, histogramLength, usesAllFeatures } from "./growth.js";
import { readBinned } from "./read-binned.js";
import type { ForestSettings } from "./settings.js";
import { isSharded, longestOf, MOST_HISTOGRAMS_BYTES, mostForks, shardsOf } from "./shards.js";

/** The share of a fit's progress that reading and binning the rows stand for. */
const READING = 0.1;

export interface Plan {
  /** For the first tree, on the labels. */
  readonly growth: Growth;
  readonly features: FeatureSet;
  /** Reports how many trees are done, which may be a fraction. */
  readonly progress: (trees: number) => Effect.Effect<void>;
}

/** Reads the rows, and refuses trees that would not fit in memory if `atOnce` of them grow. */
export const planGrowth = Effect.fnUntraced(function* (
  table: StageTable,
  settings: ForestSettings,
  numClasses: number,
  atOnce: number,
): Effect.fn.Return<Plan, TypedsetError> {
  yield* table.progress(0);
  const { data, features, totalWeight } = yield* readBinned(table, settings);
  const mostBins = Math.min(settings.maxBins, data.rows);
  const growth: Growth = {
    data,
    targets: data.labels,
    impurity: settings.impurity,
    numClasses,
    stride: 2 * Math.ceil((Math.max(numClasses, 2) + (data.weights === undefined ? 0 : 1)) / 2),
    maxDepth: settings.maxDepth,
    minCount: settings.minInstancesPerNode,
    minWeight: settings.minWeightFractionPerNode * totalWeight,
    minGain: settings.minInfoGain,
    featuresPerNode: featuresPerNode(settings, data.width),
    mostUnordered: numClasses > 2 ? Math.floor(Math.log2(Math.floor(mostBins / 2) + 1)) + 1 : 0,
    subsamplingRate: settings.subsamplingRate,
    bootstrap: settings.bootstrap,
    seed: settings.seed,
    index: 0,
  };
  if (levelHistograms(growth) * 8 * histogramLength(growth) > MOST_HISTOGRAMS_BYTES) {
    return yield* table.failure(
      `the features have ${String(data.ceilings.length - 1)} bins in all, which are too many to sum up. Lower maxBins, or use fewer features.`,
    );
  }
  yield* table.requireMemory(bytesToGrow(growth, settings.numTrees, atOnce));
  const progress = (trees: number): Effect.Effect<void> =>
    table.progress(1 - (1 - READING) * (1 - trees / settings.numTrees));
  yield* progress(0);
  return { growth, features, progress };
});

function featuresPerNode(
  { featureSubsetStrategy, impurity, numTrees }: ForestSettings,
  width: number,
): number {
  const automatic = numTrees === 1 ? "all" : impurity === "variance" ? "onethird" : "sqrt";
  const strategy = featureSubsetStrategy === "auto" ? automatic : String(featureSubsetStrategy);
  if (strategy === "all") return width;
  if (strategy === "sqrt") return Math.ceil(Math.sqrt(width));
  if (strategy === "log2") return Math.max(1, Math.ceil(Math.log2(width)));
  if (strategy === "onethird") return Math.ceil(width / 3);
  const size = Number(strategy);
  return /^\+?\d+$/.test(strategy) ? Math.min(size, width) : Math.ceil(size * width);
}

/** The most histograms that a bench holds. */
const levelHistograms = (growth: Growth): number => (isSharded(growth) ? 2 * mostForks(growth) : 1);

function bytesToGrow(growth: Growth, numTrees: number, atOnce: number): number {
  const { data, maxDepth, minCount, numClasses, subsamplingRate } = growth;
  const rows = data.bins.byteLength + (data.sparse?.indices.byteLength ?? 0) + 40 * data.rows;
  const histograms =
    ((usesAllFeatures(growth) ? maxDepth + 1 : 0) + levelHistograms(growth)) *
    8 *
    histogramLength(growth);
  // A tree that only its rows limit has about a node for each: many leaves are pure sooner.
  const nodes = Math.min(2 ** (maxDepth + 1), (data.rows * subsamplingRate) / minCount);
  const tree = nodes * (48 + 8 * numClasses);
  const bench = longestOf(shardsOf(growth)) * benchBytesPerRow(growth);
  return rows + atOnce * (5 * data.rows + bench + histograms + 2 * tree) + numTrees * tree;
}
