import * as Effect from "effect/Effect";
import type { TypedsetError } from "../../../engine/errors/errors.js";
import type { FeatureSet } from "../../input/feature-set.js";
import type { StageTable } from "../../stage/stage-table.js";
import { bytesToGrow, levelBytes } from "./bytes-to-grow.js";
import type { Growth } from "./growth.js";
import { readBinned } from "./read-binned.js";
import type { ForestSettings } from "./settings.js";
import { MOST_HISTOGRAMS_BYTES } from "./shards.js";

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
  atOnce: (growth: Growth) => number,
): Effect.fn.Return<Plan, TypedsetError> {
  yield* table.progress(0);
  const { data, features, keptBytes, totalWeight } = yield* readBinned(table, settings);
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
  if (levelBytes(growth) > MOST_HISTOGRAMS_BYTES) {
    return yield* table.failure(
      `the features have ${String(data.ceilings.length - 1)} bins in all, which are too many to sum up. Lower maxBins, or use fewer features.`,
    );
  }
  const load = { numTrees: settings.numTrees, atOnce: atOnce(growth), threads: table.workers.size };
  yield* table.requireMemory(keptBytes + bytesToGrow(growth, load));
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
