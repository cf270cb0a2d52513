import * as Effect from "effect/Effect";
import type { TypedsetError } from "../../../engine/errors/errors.js";
import { countClasses } from "../../classification/class-labels.js";
import type { StageTable } from "../../stage/stage-table.js";
import type { Growth, Sample } from "./growth.js";
import { growTree, sharedSample } from "./grow-tree.js";
import { planGrowth } from "./plan-growth.js";
import { isSharded } from "./shards.js";
import type { ForestSettings, Grown } from "./settings.js";

/** As in MLlib. */
export const MOST_CLASSES = 100;

/** So many trees keep the threads busy with one each. It must not depend on their number. */
const MANY_TREES = 8;

/** Trains a decision tree or a random forest in this process. It checks the labels. */
export const growForest = Effect.fnUntraced(function* (
  table: StageTable,
  settings: ForestSettings,
): Effect.fn.Return<Grown, TypedsetError> {
  const { workers } = table;
  const { impurity, numTrees } = settings;
  // A thread would wait while this one chooses the splits of its tree, so one more tree grows.
  const lanes = workers.size + 1;
  const sharesThreads = (growth: Growth): boolean => numTrees < MANY_TREES && isSharded(growth);
  const numClasses =
    impurity === "variance" ? 0 : yield* countClasses(table, settings, MOST_CLASSES);
  const { growth, features, progress } = yield* planGrowth(
    table,
    settings,
    numClasses,
    (planned) => (sharesThreads(planned) ? 1 : Math.min(lanes, numTrees)),
  );

  const isShared = sharesThreads(growth);
  const free: (Sample | undefined)[] = [];
  let done = 0;
  const trees = yield* Effect.forEach(
    Array.from({ length: numTrees }, (_, index) => ({ ...growth, index })),
    Effect.fnUntraced(function* (own) {
      const sample = free.pop() ?? sharedSample(growth);
      const { tree } = yield* growTree(own, {
        workers,
        sample,
        trees: isShared ? 1 : numTrees,
        progress: (part) => (isShared ? progress(done + part) : Effect.void),
      });
      free.push(sample);
      yield* progress(++done);
      return tree;
    }),
    { concurrency: isShared ? 1 : lanes },
  );
  return { trees, treeWeights: new Float64Array(numTrees).fill(1), numClasses, features };
});
