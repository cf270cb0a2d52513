import { defined } from "../../../engine/errors/defined.js";
import { kernel } from "../../../engine/workers/kernel.js";
import type { Tree } from "../tree.js";
import { Workspace } from "./workspace.js";
import { saveShard } from "./copy-shard.js";
import { drawRows } from "./draws.js";
import { type Growth, ROOT, type Sample, type Split } from "./growth.js";
import { Census } from "./histogram.js";
import { partition } from "./partition.js";
import { joinPortions, type Portion } from "./portion.js";
import { longestOf, type Places, shardsOf, spanIn } from "./shards.js";
import type { Span } from "./shares.js";
import type { ChosenSplit } from "./split-finder.js";
import { noTotals, tally, type Totals } from "./totals.js";
import { TreeBuilder } from "./tree-builder.js";

/** What one thread is asked at once. */
export interface Work<Step> {
  readonly growth: Growth;
  readonly sample: Sample;
  readonly steps: readonly Step[];
}

/** The features whose histogram is wanted, if one is. */
export type Wanted = Int32Array | undefined;

/** Sums up a portion, shard after shard. */
class Collector {
  readonly #sizes: number[] = [];
  readonly #totals: Totals;

  constructor(
    private readonly workspace: Workspace,
    private readonly census: Census | undefined,
  ) {
    this.#totals = noTotals(workspace.growth);
  }

  add(span: Span): void {
    this.#sizes.push(span.to - span.from);
    tally(this.workspace, span, this.#totals);
    this.census?.add(span);
  }

  finish(): Portion {
    const totals = this.#totals;
    return { sizes: this.#sizes, totals, histogram: this.census?.finish(totals.sums).slice() };
  }
}

/** Gives the groups' portions of some nodes. `visit` tells their spans in a shard. */
function collect(
  { growth, sample, steps }: Work<Span>,
  wanted: readonly Wanted[],
  visit: (workspace: Workspace, shard: Span, index: number, nodes: readonly Collector[]) => void,
): readonly Portion[] {
  const shards = shardsOf(growth);
  const workspace = new Workspace(growth, longestOf(shards), wanted.filter(Boolean).length);
  const parts = steps.map(({ from, to }) => {
    const free = [...workspace.histograms];
    const nodes = wanted.map(
      (features) =>
        new Collector(workspace, features && new Census(workspace, features, defined(free.pop()))),
    );
    for (let index = from; index < to; index++) {
      const shard = defined(shards[index]);
      workspace.load(shard);
      visit(workspace, shard, index, nodes);
      saveShard(workspace.order, sample.order, shard);
    }
    return nodes.map((node) => node.finish());
  });
  return joinPortions(parts);
}

/** Draws the rows of some groups of shards, which are their portion of the root. */
export const sowKernel = kernel(import.meta.url, "sow", (work: Work<Span> & { wanted: Wanted }) =>
  collect(work, [work.wanted], (workspace, shard, _, [root]) => {
    root?.add({ from: 0, to: drawRows(workspace, shard) });
    saveShard(workspace.draws, work.sample.draws, shard);
  }),
);

export interface Fork {
  readonly places: Places;
  readonly split: Split;
  readonly wanted: readonly [left: Wanted, right: Wanted];
}

function divide(work: Work<Span> & { forks: readonly Fork[] }): readonly Portion[] {
  const { forks, sample } = work;
  const wanted = forks.flatMap((fork) => fork.wanted);
  return collect(work, wanted, (workspace, shard, index, children) => {
    workspace.loadSample(sample, shard);
    forks.forEach(({ places, split }, i) => {
      const sides = partition(workspace, spanIn(places, index), split);
      children[2 * i]?.add(sides[0]);
      children[2 * i + 1]?.add(sides[1]);
    });
  });
}

/** Divides the nodes of a level, and gives the groups' portions of their children. */
export const divideKernel = kernel(import.meta.url, "divide", divide);

/** The top of a tree, by the numbers of its nodes, and the branches that hang from it. */
export interface Parts {
  readonly growth: Growth;
  readonly top: ReadonlyMap<number, { totals: Totals; split: ChosenSplit | undefined }>;
  readonly branches: ReadonlyMap<number, Tree>;
}

export const joinKernel = kernel(import.meta.url, "join", ({ growth, top, branches }: Parts) => {
  const builder = new TreeBuilder(growth);
  function add(node: number): number {
    const own = top.get(node);
    if (own === undefined) return builder.graft(defined(branches.get(node)));
    const index = builder.add(own.totals, own.split);
    return own.split === undefined ? index : builder.close(index, add(2 * node), add(2 * node + 1));
  }
  add(ROOT);
  return builder.finish();
});
