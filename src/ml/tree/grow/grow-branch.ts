import { defined } from "../../../engine/errors/defined.js";
import { kernel } from "../../../engine/workers/kernel.js";
import type { Tree } from "../tree.js";
import { Workspace } from "./workspace.js";
import { binsPerRow } from "./bins.js";
import { drawFeatures, drawRows, withAllRows } from "./draws.js";
import { depthOf, type Growth, ROOT, type Sample, usesAllFeatures } from "./growth.js";
import { Census, subtract } from "./histogram.js";
import { partition } from "./partition.js";
import { type Places, shardsOf } from "./shards.js";
import type { Work } from "./shard-steps.js";
import type { Span } from "./shares.js";
import { SplitFinder } from "./split-finder.js";
import { maySplit, tally, type Totals } from "./totals.js";
import { TreeBuilder } from "./tree-builder.js";

/** Grows a node and all below it, depth first, from rows that are all in a workspace. */
class Branch {
  readonly #finder: SplitFinder;
  readonly #builder: TreeBuilder;
  readonly #freeHistograms: Float64Array[] = [];
  /** With fewer rows, a node is quicker to sum up than a whole histogram is to visit. */
  readonly #fewRows: number;
  /** For each feature, the last node that was found to store it. */
  #seenIn: Int32Array | undefined;

  constructor(private readonly workspace: Workspace) {
    const { growth } = workspace;
    this.#finder = new SplitFinder(growth);
    this.#builder = new TreeBuilder(growth);
    this.#fewRows = growth.data.ceilings.length / binsPerRow(growth.data);
  }

  grow(node: number, span: Span, histogram?: Float64Array): Tree {
    this.#add(node, span, tally(this.workspace, span), histogram);
    return this.#builder.finish();
  }

  /** `known` is the node's histogram of all the features, if its parent has made it. */
  #add(node: number, span: Span, totals: Totals, known: Float64Array | undefined): number {
    const { workspace } = this;
    const { growth } = workspace;
    const depth = depthOf(node);
    if (!maySplit(growth, totals, depth)) return this.#addLeaf(totals, known);
    const features = drawFeatures(growth, node, this.#candidatesOf(node, span));
    const histogram = known ?? this.#histogramOf(span, features, totals);
    const split = this.#finder.best(histogram, features, totals.sums);
    if (split === undefined) return this.#addLeaf(totals, known);

    const [left, right] = partition(workspace, span, split);
    const leftTotals = tally(workspace, left);
    const rightTotals = tally(workspace, right);
    const isLeftSmaller = left.to - left.from <= right.to - right.from;
    const larger = isLeftSmaller ? right : left;
    let ofSmaller: Float64Array | undefined;
    let ofLarger: Float64Array | undefined;
    if (
      usesAllFeatures(growth) &&
      larger.to - larger.from >= this.#fewRows &&
      maySplit(growth, isLeftSmaller ? rightTotals : leftTotals, depth + 1)
    ) {
      const ofParent = known ?? this.#keep(histogram);
      ofSmaller = this.#keep(
        isLeftSmaller
          ? this.#histogramOf(left, features, leftTotals)
          : this.#histogramOf(right, features, rightTotals),
      );
      ofLarger = subtract(ofParent, ofSmaller);
    } else if (known !== undefined) {
      this.#freeHistograms.push(known);
    }
    return this.#builder.close(
      this.#builder.add(totals, split),
      this.#add(2 * node, left, leftTotals, isLeftSmaller ? ofSmaller : ofLarger),
      this.#add(2 * node + 1, right, rightTotals, isLeftSmaller ? ofLarger : ofSmaller),
    );
  }

  #addLeaf(totals: Totals, histogram: Float64Array | undefined): number {
    if (histogram !== undefined) this.#freeHistograms.push(histogram);
    return this.#builder.add(totals);
  }

  /** It lasts until the next is made. */
  #histogramOf(span: Span, features: Int32Array, { sums }: Totals): Float64Array {
    const { workspace } = this;
    return new Census(workspace, features, defined(workspace.histograms[0])).add(span).finish(sums);
  }

  #keep(histogram: Float64Array): Float64Array {
    const copy = this.#freeHistograms.pop() ?? new Float64Array(histogram.length);
    copy.set(histogram);
    return copy;
  }

  /** A few sparse rows can only be told apart by the features that they store. */
  #candidatesOf(node: number, { from, to }: Span): Int32Array {
    const { growth, order, origins } = this.workspace;
    const { sparse, sizes, splittable, width } = growth.data;
    if (sparse === undefined || to - from >= this.#fewRows) return splittable;
    const seenIn = (this.#seenIn ??= new Int32Array(width));
    const stored: number[] = [];
    for (let i = from; i < to; i++) {
      const row = origins[order[i] ?? 0] ?? 0;
      for (let j = sparse.starts[row] ?? 0; j < (sparse.starts[row + 1] ?? 0); j++) {
        const feature = sparse.indices[j] ?? 0;
        if (seenIn[feature] !== node && sizes[feature] !== 1) stored.push(feature);
        seenIn[feature] = node;
      }
    }
    return new Int32Array(stored).sort();
  }
}

function growWhole(growth: Growth): Tree {
  const { rows } = growth.data;
  const workspace = new Workspace(growth, rows, 1);
  const all = { from: 0, to: rows };
  workspace.load(all);
  const drawn = drawRows(workspace, all);
  if (drawn === 0) return growWhole(withAllRows(growth));
  return new Branch(workspace).grow(ROOT, { from: 0, to: drawn });
}

/** A node whose rows lie in the shards of a sample that other threads use too. */
export interface Bud {
  readonly node: number;
  readonly places: Places;
  readonly rows: number;
  /** Of all the features, if it is known. */
  readonly histogram: Float64Array | undefined;
}

function growBud(growth: Growth, sample: Sample, { node, places, rows, histogram }: Bud): Tree {
  const indices = new Int32Array(rows);
  let found = 0;
  for (const [shard, { from }] of shardsOf(growth).entries()) {
    for (let i = places.starts[shard] ?? 0; i < (places.ends[shard] ?? 0); i++) {
      indices[found++] = from + (sample.order[from + i] ?? 0);
    }
  }
  const workspace = new Workspace(growth, rows, 1);
  workspace.gather(sample, indices);
  return new Branch(workspace).grow(node, { from: 0, to: rows }, histogram);
}

export const wholeTreeKernel = kernel(import.meta.url, "growWhole", growWhole);

export const budKernel = kernel(
  import.meta.url,
  "growBuds",
  ({ growth, sample, steps }: Work<Bud>) => steps.map((bud) => growBud(growth, sample, bud)),
);
