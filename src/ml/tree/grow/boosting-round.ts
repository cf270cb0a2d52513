import { defined } from "../../../engine/errors/defined.js";
import { kernel } from "../../../engine/workers/kernel.js";
import { LEAF, type Tree } from "../tree.js";
import { Workspace } from "./workspace.js";
import { type BinnedRows, binOf } from "./bins.js";
import { copyShard, saveShard } from "./copy-shard.js";
import type { Growth, Sample, Split } from "./growth.js";
import { partition } from "./partition.js";
import type { Loss } from "./settings.js";
import { longestOf, type Places, shardsOf, spanIn } from "./shards.js";
import type { Span } from "./shares.js";

/** A sample of all the rows that count, which growing a tree has left sorted into its leaves. */
export interface SortedRows {
  readonly sample: Sample;
  readonly leaves: readonly { readonly places: Places; readonly value: number }[];
}

/** Asks that some shards take a new tree into account. */
export interface Round {
  /** That of the first tree, whose targets are the labels. */
  readonly growth: Growth;
  readonly shards: Span;
  readonly loss: Loss;
  readonly tree: Tree;
  readonly treeWeight: number;
  /** If it is known, no row needs to go down the tree. */
  readonly sorted: SortedRows | undefined;
  /** For each row: the weighted sum of the trees so far, and what the next one is fitted to. */
  readonly margins: Float64Array;
  readonly targets: Float64Array;
}

function splitAt({ ceilings, offsets, sizes }: BinnedRows, tree: Tree, node: number): Split {
  const feature = tree.feature[node] ?? 0;
  const goesLeft = new Uint8Array(sizes[feature] ?? 0);
  const [start, end] = [tree.categoryStarts[node] ?? 0, tree.categoryStarts[node + 1] ?? 0];
  for (let i = start; i < end; i++) goesLeft[tree.categories[i] ?? 0] = 1;
  if (start === end) {
    const last = binOf(ceilings, offsets[feature] ?? 0, goesLeft.length, tree.threshold[node] ?? 0);
    goesLeft.fill(1, 0, last + 1);
  }
  return { feature, goesLeft };
}

const addToMargins = (workspace: Workspace, { from, to }: Span, step: number): void =>
  workspace.wasm.addToMargins(
    workspace.at(from),
    workspace.at(to),
    workspace.margins.byteOffset,
    step,
  );

function addTree(workspace: Workspace, round: Round, node: number, span: Span): void {
  const { tree, treeWeight } = round;
  if (span.from === span.to) return;
  if (tree.feature[node] === LEAF) {
    addToMargins(workspace, span, treeWeight * (tree.value[node] ?? 0));
    return;
  }
  const [left, right] = partition(workspace, span, splitAt(workspace.growth.data, tree, node));
  addTree(workspace, round, tree.left[node] ?? 0, left);
  addTree(workspace, round, tree.right[node] ?? 0, right);
}

const DESCENTS = {
  squared: "descendSquared",
  absolute: "descendAbsolute",
  logistic: "descendLogistic",
} as const;

function playRound(round: Round): void {
  const { growth, loss, margins, sorted, targets, treeWeight } = round;
  const shards = shardsOf(growth);
  const workspace = new Workspace(growth, longestOf(shards), 0);
  for (let index = round.shards.from; index < round.shards.to; index++) {
    const shard = defined(shards[index]);
    const rows = shard.to - shard.from;
    copyShard(workspace.margins, margins, shard);
    if (sorted === undefined) {
      workspace.load(shard);
      workspace.wasm.enumerate(workspace.at(0), workspace.at(rows));
      addTree(workspace, round, 0, { from: 0, to: rows });
    } else {
      copyShard(workspace.targets, growth.targets, shard);
      workspace.loadSample(sorted.sample, shard);
      for (const { places, value } of sorted.leaves) {
        addToMargins(workspace, spanIn(places, index), treeWeight * value);
      }
    }
    workspace.wasm[DESCENTS[loss]](
      workspace.targets.byteOffset,
      workspace.margins.byteOffset,
      rows,
    );
    saveShard(workspace.margins, margins, shard);
    saveShard(workspace.targets, targets, shard);
  }
}

export const roundKernel = kernel(import.meta.url, "playRound", playRound);
