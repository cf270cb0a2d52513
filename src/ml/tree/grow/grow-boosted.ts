import * as Effect from "effect/Effect";
import type { TypedsetError } from "../../../engine/errors/errors.js";
import { shared } from "../../../engine/workers/kernel.js";
import { countClasses } from "../../classification/class-labels.js";
import type { StageTable } from "../../stage/stage-table.js";
import type { Tree } from "../tree.js";
import { roundKernel } from "./boosting-round.js";
import { growTree, sharedSample } from "./grow-tree.js";
import { planGrowth } from "./plan-growth.js";
import type { BoostingSettings, Grown } from "./settings.js";
import { shardsOf } from "./shards.js";
import { shares } from "./shares.js";

/** Trains gradient-boosted trees in this process. It checks the labels. */
export const growBoosted = Effect.fnUntraced(function* (
  table: StageTable,
  settings: BoostingSettings,
): Effect.fn.Return<Grown, TypedsetError> {
  const { workers } = table;
  const { featureSubsetStrategy: strategy, lossType: loss, maxIter, stepSize } = settings;
  const numClasses = loss === "logistic" ? yield* countClasses(table, settings, 2) : 0;
  const { growth, features, progress } = yield* planGrowth(
    table,
    {
      ...settings,
      featureSubsetStrategy: strategy === "auto" ? "all" : strategy,
      impurity: "variance",
      numTrees: maxIter,
      bootstrap: false,
    },
    0,
    () => 1,
  );

  const { data } = growth;
  // MLlib's classes are -1 and 1.
  if (loss === "logistic")
    data.labels.forEach((label, row, labels) => (labels[row] = 2 * label - 1));
  const [margins, targets] = [shared(Float64Array, data.rows), shared(Float64Array, data.rows)];
  const hands = shares(shardsOf(growth).length, workers.size);
  const sample = sharedSample(growth);
  const treeWeights = new Float64Array(maxIter).fill(stepSize).fill(1, 0, 1);
  const trees: Tree[] = [];
  // As in MLlib, the first tree is fitted to the labels, and each later one to the gradient.
  for (let index = 0; index < maxIter; index++) {
    const { tree, sorted } = yield* growTree(index === 0 ? growth : { ...growth, targets, index }, {
      workers,
      sample,
      trees: 1,
      progress: (part) => progress(index + part),
    });
    trees.push(tree);
    if (trees.length < maxIter) {
      const round = { growth, loss, tree, sorted, margins, targets };
      yield* workers.map(
        roundKernel,
        hands.map((shards) => ({ ...round, shards, treeWeight: treeWeights[index] ?? 0 })),
        data.rows * 4 * (growth.maxDepth + 4),
      );
    }
    yield* progress(index + 1);
  }
  return { trees, treeWeights, numClasses, features };
});
