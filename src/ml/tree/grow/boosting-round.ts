import { defined } from "../../../engine/errors/defined.js";
import { kernel } from "../../../engine/workers/kernel.js";
import { LEAF, type Tree } from "../tree.js";
import { Bench } from "./bench.js";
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

const addToMargins = (bench: Bench, { from, to }: Span, step: number): void =>
  bench.wasm.addToMargins(bench.at(from), bench.at(to), bench.margins.byteOffset, step);

function addTree(bench: Bench, round: Round, node: number, span: Span): void {
  const { tree, treeWeight } = round;
  if (span.from === span.to) return;
  if (tree.feature[node] === LEAF) {
    addToMargins(bench, span, treeWeight * (tree.value[node] ?? 0));
    return;
  }
  const [left, right] = partition(bench, span, splitAt(bench.growth.data, tree, node));
  addTree(bench, round, tree.left[node] ?? 0, left);
  addTree(bench, round, tree.right[node] ?? 0, right);
}

const DESCENTS = {
  squared: "descendSquared",
  absolute: "descendAbsolute",
  logistic: "descendLogistic",
} as const;

function playRound(round: Round): void {
  const { growth, loss, margins, sorted, targets, treeWeight } = round;
  const shards = shardsOf(growth);
  const bench = new Bench(growth, longestOf(shards), 0);
  for (let index = round.shards.from; index < round.shards.to; index++) {
    const shard = defined(shards[index]);
    const rows = shard.to - shard.from;
    copyShard(bench.margins, margins, shard);
    if (sorted === undefined) {
      bench.load(shard);
      bench.wasm.enumerate(bench.at(0), bench.at(rows));
      addTree(bench, round, 0, { from: 0, to: rows });
    } else {
      copyShard(bench.targets, growth.targets, shard);
      bench.loadSample(sorted.sample, shard);
      for (const { places, value } of sorted.leaves) {
        addToMargins(bench, spanIn(places, index), treeWeight * value);
      }
    }
    bench.wasm[DESCENTS[loss]](bench.targets.byteOffset, bench.margins.byteOffset, rows);
    saveShard(bench.margins, margins, shard);
    saveShard(bench.targets, targets, shard);
  }
}

export const roundKernel = kernel(import.meta.url, "playRound", playRound);
