import { LEAF, type Tree } from "../tree.js";
import { type Growth, weightAt } from "./growth.js";
import type { ChosenSplit } from "./split-finder.js";
import { meanOf, type Totals } from "./totals.js";

type Columns = Record<keyof Tree, number[]>;

/** Writes a tree in preorder. Each method gives the index of the node that it wrote. */
export class TreeBuilder {
  readonly #columns: Columns = {
    feature: [],
    threshold: [],
    categoryStarts: [0],
    categories: [],
    left: [],
    right: [],
    gain: [],
    weight: [],
    value: [],
    classWeights: [],
  };

  constructor(private readonly growth: Growth) {}

  /** Adds a leaf, or with `split` a node that must be closed once both its subtrees are added. */
  add(totals: Totals, split?: ChosenSplit): number {
    const { sums } = totals;
    const { growth } = this;
    const tree = this.#columns;
    const weight = weightAt(growth, sums, 0);
    let heaviest = 0;
    for (let k = 0; k < growth.numClasses; k++) {
      tree.classWeights.push(sums[k] ?? 0);
      if ((sums[k] ?? 0) > (sums[heaviest] ?? 0)) heaviest = k;
    }
    tree.value.push(growth.numClasses > 0 ? heaviest : meanOf(totals));
    tree.weight.push(weight);
    tree.gain.push(split?.gain ?? 0);
    tree.threshold.push(split === undefined ? 0 : this.#addTest(split));
    tree.categoryStarts.push(tree.categories.length);
    tree.left.push(LEAF);
    tree.right.push(LEAF);
    return tree.feature.push(split?.feature ?? LEAF) - 1;
  }

  /** Adds the categories that go left, or gives the threshold. */
  #addTest({ feature, goesLeft }: ChosenSplit): number {
    const { categories, ceilings, offsets } = this.growth.data;
    if (categories[feature] === 0) {
      return ceilings[(offsets[feature] ?? 0) + goesLeft.indexOf(0) - 1] ?? 0;
    }
    for (let bin = 0; bin < goesLeft.length; bin++) {
      if (goesLeft[bin] === 1) this.#columns.categories.push(bin);
    }
    return 0;
  }

  /** Gives a node its children. As in MLlib, two leaves that predict alike become one. */
  close(node: number, left: number, right: number): number {
    const tree = this.#columns;
    const areLeaves = tree.feature[left] === LEAF && tree.feature[right] === LEAF;
    if (!areLeaves || tree.value[left] !== tree.value[right]) {
      tree.left[node] = left;
      tree.right[node] = right;
      return node;
    }
    for (const name of NODE_COLUMNS) tree[name].length = node + 1;
    tree.classWeights.length = (node + 1) * this.growth.numClasses;
    tree.categories.length = tree.categoryStarts[node] ?? 0;
    tree.categoryStarts.length = node + 1;
    tree.categoryStarts.push(tree.categories.length);
    tree.feature[node] = LEAF;
    tree.threshold[node] = tree.gain[node] = 0;
    return node;
  }

  /** Adds a whole tree as a subtree. */
  graft(branch: Tree): number {
    const tree = this.#columns;
    const [root, categories] = [tree.feature.length, tree.categories.length];
    const moved: Tree = {
      ...branch,
      left: branch.left.map((child) => (child === LEAF ? LEAF : root + child)),
      right: branch.right.map((child) => (child === LEAF ? LEAF : root + child)),
      categoryStarts: branch.categoryStarts.subarray(1).map((start) => categories + start),
    };
    for (const name of Object.keys(tree) as (keyof Tree)[]) {
      const column = tree[name];
      for (const element of moved[name]) column.push(element);
    }
    return root;
  }

  finish(): Tree {
    const tree = this.#columns;
    return {
      feature: new Int32Array(tree.feature),
      threshold: new Float64Array(tree.threshold),
      categoryStarts: new Int32Array(tree.categoryStarts),
      categories: new Int32Array(tree.categories),
      left: new Int32Array(tree.left),
      right: new Int32Array(tree.right),
      gain: new Float64Array(tree.gain),
      weight: new Float64Array(tree.weight),
      value: new Float64Array(tree.value),
      classWeights: new Float64Array(tree.classWeights),
    };
  }
}

const NODE_COLUMNS = ["feature", "threshold", "left", "right", "gain", "weight", "value"] as const;
