import * as Effect from "effect/Effect";
import { defined } from "../../../engine/errors/defined.js";
import type { ExecutionError } from "../../../engine/errors/errors.js";
import { shared } from "../../../engine/workers/kernel.js";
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
import { joinPortions, type Portion } from "./portion.js";
import { divideKernel, joinKernel, sowKernel, type Wanted } from "./shard-steps.js";
import { groupsOf, isSharded, mostForks, type Places, shardsOf } from "./shards.js";
import { shares } from "./shares.js";
import { type ChosenSplit, SplitFinder } from "./split-finder.js";
import { maySplit, meanOf, type Totals } from "./totals.js";

/** About the arithmetic of one level of a tree. */
const levelSteps = (growth: Growth): number =>
  growth.data.rows * (binsPerRow(growth.data) + 16) + histogramLength(growth);

const treeSteps = (growth: Growth): number => levelSteps(growth) * (growth.maxDepth + 1);

/**
 * Into how many messages a level's groups are cut. Few are quickest, but they must be a power of 2,
 * and other numbers of threads share those evenly only if there are more.
 */
function handCount(threads: number): number {
  const power = 2 ** Math.ceil(Math.log2(threads));
  return power === threads ? power : 2 * power;
}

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

  const shards = shardsOf(growth).length;
  const groups = trees === 1 ? groupsOf(growth) : shares(shards, 1);
  const hands = shares(groups.length, handCount(workers.size)).map(({ from, to }) => ({
    growth,
    sample,
    steps: groups.slice(from, to),
  }));

  const wanted = featuresOf(growth, ROOT);
  const sowings = hands.map((hand) => ({ ...hand, wanted }));
  const [root] = joinPortions(yield* workers.map(sowKernel, sowings, cost));
  let level = [nodeOf(ROOT, new Int32Array(shards), defined(root))];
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
    const divisions = hands.map((hand) => ({ ...hand, forks }));
    const portions = joinPortions(yield* workers.map(divideKernel, divisions, cost));
    level = parents.flatMap(({ node }, i) =>
      childrenOf(node, defined(portions[2 * i]), defined(portions[2 * i + 1])),
    );
    yield* progress(depth / (growth.maxDepth + 1));
  }

  const bunches = shares(buds.length, 4 * workers.size).map(({ from, to }) => ({
    growth,
    sample,
    steps: buds.slice(from, to),
  }));
  const grown = (yield* workers.map(budKernel, bunches, cost)).flat();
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

function nodeOf(id: number, starts: Int32Array, { sizes, totals, histogram }: Portion): Node {
  const ends = starts.map((start, shard) => start + (sizes[shard] ?? 0));
  return { id, places: { starts, ends }, totals, histogram };
}

function childrenOf(parent: Node, ofLeft: Portion, ofRight: Portion): Node[] {
  const left = nodeOf(2 * parent.id, parent.places.starts, ofLeft);
  const children = [left, nodeOf(2 * parent.id + 1, left.places.ends, ofRight)];
  return children.map((child, side) => {
    const sibling = children[1 - side]?.histogram;
    if (child.histogram !== undefined || sibling === undefined) return child;
    return { ...child, histogram: subtract(defined(parent.histogram), sibling) };
  });
}
