import { kernel } from "../../../engine/workers/kernel.js";
import { LEAF, type Tree } from "../tree.js";
import { Bench } from "./bench.js";
import { type BinnedRows, binOf } from "./bins.js";
import type { Growth, Split } from "./growth.js";
import { partition } from "./partition.js";
import type { Loss } from "./settings.js";
import { longestOf } from "./shards.js";
import type { Span } from "./shares.js";

/** Asks that some shards take a new tree into account. */
export interface Round {
  /** That of the first tree, whose targets are the labels. */
  readonly growth: Growth;
  readonly shards: readonly Span[];
  readonly loss: Loss;
  readonly tree: Tree;
  readonly treeWeight: number;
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

function addTree(bench: Bench, round: Round, node: number, span: Span): void {
  const { tree, treeWeight } = round;
  if (span.from === span.to) return;
  if (tree.feature[node] === LEAF) {
    const step = treeWeight * (tree.value[node] ?? 0);
    bench.wasm.addToMargins(bench.at(span.from), bench.at(span.to), bench.margins.byteOffset, step);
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
  const { growth, loss, margins, shards, targets } = round;
  const bench = new Bench(growth, longestOf(shards), 0);
  for (const shard of shards) {
    const { from, to } = shard;
    const rows = to - from;
    bench.load(shard);
    bench.margins.set(margins.subarray(from, to));
    bench.wasm.enumerate(bench.at(0), bench.at(rows));
    addTree(bench, round, 0, { from: 0, to: rows });
    bench.wasm[DESCENTS[loss]](bench.targets.byteOffset, bench.margins.byteOffset, rows);
    margins.set(bench.margins.subarray(0, rows), from);
    targets.set(bench.targets.subarray(0, rows), from);
  }
}

export const roundKernel = kernel(import.meta.url, "playRound", playRound);
