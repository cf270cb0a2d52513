import { VectorAssembler } from "typedset/ml";
import { describe, expect, it } from "vitest";
import { randomFor } from "../../../../src/ml/numerics/random.js";
import { LEAF, type Tree } from "../../../../src/ml/tree/tree.js";
import { sessionForFile } from "../../../support/session.js";
import { expectBestSplits, type Example, valueOf } from "./brute-force.js";
import { grow, type Settings, withCategories } from "./growing.js";

const session = await sessionForFile({ threads: 1 });

const random = randomFor(2);
const below = (limit: number) => Math.floor(random() * limit);
const range = (length: number) => Array.from({ length }, (_, i) => i);

/** Copies of few rows make three shards of odd lengths, and leave a brute force little to do. */
const [ROWS, COPIES] = [61, 807];

async function copiesOf(features: number[][], categories: number[] = []) {
  const names = features[0]!.map((_, j) => `x${j}`);
  const rows = features.map((x) => {
    const label = x.reduce((sum, value, j) => sum + Math.sin(value * (j + 1)), random());
    const columns = Object.fromEntries(names.map((name, j) => [name, x[j]!]));
    return { ...columns, label, kind: Math.floor(Math.abs(label)) % 3, weight: (1 + below(8)) / 4 };
  });
  const copies = session.createDataFrame(rows).crossJoin(session.range(COPIES).toDF()).cache();
  await copies.count();
  const assembler = new VectorAssembler({ inputCols: names, outputCol: "raw" });
  const examples = ({ labelCol, weightCol }: Settings): Example[] =>
    rows.map((row, i) => ({
      x: features[i]!,
      label: labelCol === "kind" ? row.kind : row.label,
      weight: COPIES * (weightCol === undefined ? 1 : row.weight),
    }));
  return { table: withCategories(assembler.transform(copies), categories), examples, categories };
}

const CATEGORIES = [0, 0, 0, 0, 4];
const layouts = {
  dense: await copiesOf(
    range(ROWS).map(() => CATEGORIES.map((count) => (count ? below(count) : below(7) / 4 - 0.5))),
    CATEGORIES,
  ),
  sparse: await copiesOf(
    range(ROWS).map(() => range(12).map(() => (random() < 0.15 ? below(5) - 2 : 0))),
  ),
};

/** Whether a level has more nodes than three shards divide together, and one of them is split. */
function isCrowded(tree: Tree, level = [0]): boolean {
  const { left, right } = tree;
  const forks = level.filter((node) => left[node] !== LEAF);
  if (forks.length === 0) return false;
  const next = forks.flatMap((node) => [left[node]!, right[node]!]);
  return level.length > 12 || isCrowded(tree, next);
}

describe.for(["dense", "sparse"] as const)("over shards of %s rows", (layout) => {
  const { table, examples, categories } = layouts[layout];

  it.for<Settings>([{}, { labelCol: "kind", impurity: "entropy", weightCol: "weight" }])(
    "every split is the best: %j",
    async (given) => {
      const settings = { maxDepth: 30, ...given };
      const { trees } = await grow(table, settings);
      expectBestSplits(trees[0]!, examples(given), categories, {
        ...settings,
        weightCol: "weight",
      });
    },
  );

  // The deep trees have branches that were grown apart, so the rows must go down them afresh.
  it.for([3, 7])("boosting to the depth %i fits what is left", async (maxDepth) => {
    const settings = { lossType: "squared", maxIter: 2, maxDepth } as const;
    const [first, second] = (await grow(table, settings)).trees;
    if (layout === "dense") expect(isCrowded(first!)).toBe(maxDepth === 7);
    const rest = examples({}).map((row) => ({
      ...row,
      label: 2 * (row.label - valueOf(first!, row.x)),
    }));
    expectBestSplits(second!, rest, categories, { maxDepth, weightCol: "weight" });
  });
});
