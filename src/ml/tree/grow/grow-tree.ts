import * as Effect from "effect/Effect";
import { defined } from "../../../engine/errors/defined.js";
import type { ExecutionError } from "../../../engine/errors/errors.js";
import { type Kernel, shared } from "../../../engine/workers/kernel.js";
import type { WorkerPool } from "../../../engine/workers/worker-pool.js";
import type { Tree } from "../tree.js";
import { binsPerRow } from "./bins.js";
import type { SortedRows } from "./boosting-round.js";
import { drawFeatures, withAllRows } from "./draws.js";
import { type Bud, budKernel, wholeTreeKernel } from "./grow-branch.js";
import {
  depthOf,
  type Growth,
  histogramLength,
  ROOT,
  type Sample,
  usesAllFeatures,
} from "./growth.js";
import { subtract } from "./histogram.js";
import {
  divideKernel,
  joinKernel,
  type Portion,
  sowKernel,
  type Wanted,
  type Work,
} from "./shard-steps.js";
import { groupsOf, isSharded, mostForks, type Places, shardsOf } from "./shards.js";
import { shares } from "./shares.js";
import { type ChosenSplit, SplitFinder } from "./split-finder.js";
import { addArray, addTotals, maySplit, meanOf, noTotals, type Totals } from "./totals.js";

type Growing<A> = Effect.Effect<A, ExecutionError>;

/** About the arithmetic of one level of a tree. */
const levelSteps = (growth: Growth): number =>
  growth.data.rows * (binsPerRow(growth.data) + 16) + histogramLength(growth);

const treeSteps = (growth: Growth): number => levelSteps(growth) * (growth.maxDepth + 1);

interface Node {
  readonly id: number;
  readonly places: Places;
  readonly totals: Totals;
  readonly histogram: Float64Array | undefined;
}

/** What trees that grow one after another take turns to use. A single shard needs none. */
export function sharedSample(growth: Growth): Sample | undefined {
  const { rows } = growth.data;
  if (!isSharded(growth)) return undefined;
  return {
    order: shared(Int32Array, rows),
    draws: growth.bootstrap ? shared(Uint8Array, rows) : undefined,
  };
}

/** Where a tree grows. */
export interface Plot {
  readonly workers: WorkerPool;
  readonly sample: Sample | undefined;
  /** How many trees grow side by side or in turn, each on one thread. If 1, it has all the threads. */
  readonly trees: number;
  readonly progress: (fraction: number) => Effect.Effect<void>;
}

export interface GrownTree {
  readonly tree: Tree;
  readonly sorted: SortedRows | undefined;
}

/**
 * Grows a tree a level at a time, each from one pass over the shards. When a level has too many
 * nodes for that, each small one is grown apart, with all that is below it.
 */
export const growTree = Effect.fnUntraced(function* (
  growth: Growth,
  plot: Plot,
): Effect.fn.Return<GrownTree, ExecutionError> {
  const { workers, sample, trees, progress } = plot;
  const cost = trees * treeSteps(growth);
  if (sample === undefined) {
    const [tree] = yield* workers.map(wholeTreeKernel, [growth], cost);
    return { tree: defined(tree), sorted: undefined };
  }

  /** A message costs more than a small step, so each thread gets all its steps in one. */
  function run<Step, Rest, Out>(
    kernel: Kernel<Work<Step> & Rest, Out[]>,
    steps: readonly Step[],
    rest: Rest,
  ): Growing<Out[]> {
    const size = trees === 1 ? workers.size : 1;
    const hands = shares(steps.length, size).map((_, hand) => ({
      ...rest,
      growth,
      sample: defined(sample),
      steps: steps.filter((__, i) => i % size === hand),
    }));
    return Effect.map(workers.map(kernel, hands, cost), (outs) =>
      steps.map((_, i) => defined(outs[i % size]?.[Math.floor(i / size)])),
    );
  }

  const shards = shardsOf(growth).length;
  const groups = trees === 1 ? groupsOf(growth) : shares(shards, 1);
  const sown = yield* run(sowKernel, groups, { wanted: featuresOf(growth, ROOT) });
  let level = [nodeOf(growth, ROOT, new Int32Array(shards), sown.flat())];
  if (level[0]?.totals.rows === 0) {
    return yield* growTree(withAllRows(growth), {
      ...plot,
      sample: { ...sample, draws: undefined },
    });
  }

  const finder = new SplitFinder(growth);
  const most = mostForks(growth);
  const top = new Map<number, { totals: Totals; split: ChosenSplit | undefined }>();
  const buds: Bud[] = [];
  const leaves: { places: Places; value: number }[] = [];
  for (let depth = 0; level.length > 0; depth++) {
    const parents: { node: Node; split: ChosenSplit }[] = [];
    for (const node of level) {
      const { id, histogram, places, totals } = node;
      const isOpen = maySplit(growth, totals, depth);
      if (isOpen && level.length > most && totals.rows * most <= growth.data.rows) {
        const known = usesAllFeatures(growth) ? histogram : undefined;
        buds.push({ node: id, places, rows: totals.rows, histogram: known });
        continue;
      }
      const split = isOpen
        ? finder.best(defined(histogram), defined(featuresOf(growth, id)), totals.sums)
        : undefined;
      top.set(id, { totals, split });
      if (split === undefined) leaves.push({ places, value: meanOf(totals) });
      else parents.push({ node, split });
    }
    if (parents.length === 0) break;
    const forks = parents.map(({ node, split }) => ({
      places: node.places,
      split,
      wanted: wantedOf(growth, node, split),
    }));
    const divided = yield* run(divideKernel, groups, { forks });
    level = [];
    for (const [i, { node }] of parents.entries()) {
      const side = (child: number): Portion[] => divided.map((group) => defined(group[child]));
      level.push(...childrenOf(growth, node, side(2 * i), side(2 * i + 1)));
    }
    yield* progress(depth / (growth.maxDepth + 1));
  }

  const grown = yield* run(budKernel, buds, {});
  const branches = new Map(buds.map(({ node }, i) => [node, defined(grown[i])]));
  const nodes = grown.reduce((total, { feature }) => total + feature.length, 0);
  const steps = 32 * nodes * growth.stride;
  const [tree] = yield* workers.map(joinKernel, [{ growth, top, branches }], steps);
  const isSorted = buds.length === 0 && growth.subsamplingRate === 1 && !growth.bootstrap;
  return { tree: defined(tree), sorted: isSorted ? { sample, leaves } : undefined };
});

const featuresOf = (growth: Growth, id: number): Wanted =>
  depthOf(id) < growth.maxDepth ? drawFeatures(growth, id, growth.data.splittable) : undefined;

/** The larger child needs no histogram of its own if its parent's has the same features. */
function wantedOf(growth: Growth, { id }: Node, { isLeftSmaller }: ChosenSplit): [Wanted, Wanted] {
  const [left, right] = [featuresOf(growth, 2 * id), featuresOf(growth, 2 * id + 1)];
  if (!usesAllFeatures(growth)) return [left, right];
  return isLeftSmaller ? [left, undefined] : [undefined, right];
}

function nodeOf(
  growth: Growth,
  id: number,
  starts: Int32Array,
  portions: readonly Portion[],
): Node {
  const sizes = portions.flatMap((portion) => portion.sizes);
  const ends = starts.map((start, shard) => start + (sizes[shard] ?? 0));
  const totals = noTotals(growth);
  let histogram: Float64Array | undefined;
  for (const portion of portions) {
    addTotals(totals, portion.totals);
    if (histogram === undefined) histogram = portion.histogram;
    else addArray(histogram, defined(portion.histogram));
  }
  return { id, places: { starts, ends }, totals, histogram };
}

function childrenOf(
  growth: Growth,
  parent: Node,
  ofLeft: readonly Portion[],
  ofRight: readonly Portion[],
): Node[] {
  const left = nodeOf(growth, 2 * parent.id, parent.places.starts, ofLeft);
  const children = [left, nodeOf(growth, 2 * parent.id + 1, left.places.ends, ofRight)];
  return children.map((child, side) => {
    const sibling = children[1 - side]?.histogram;
    if (child.histogram !== undefined || sibling === undefined) return child;
    return { ...child, histogram: subtract(defined(parent.histogram), sibling) };
  });
}
