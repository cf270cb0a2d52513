import { Vectors } from "typedset/ml";
import { describe, expect, it } from "vitest";
import { randomFor } from "../../../../src/ml/numerics/random.js";
import { LEAF } from "../../../../src/ml/tree/tree.js";
import { sessionForFile } from "../../../support/session.js";
import { expectBestSplits, type Example, valueOf } from "./brute-force.js";
import { grow, type Settings, shapeOf, tableOf } from "./growing.js";

const session = await sessionForFile();

const random = randomFor(1);
const below = (limit: number) => Math.floor(random() * limit);
const range = (length: number) => Array.from({ length }, (_, i) => i);

function examplesOf(features: number[][], classes: number): Example[] {
  return features.map((x) => {
    const signal = x.reduce((sum, value, j) => sum + Math.sin(value * (j + 1)), random());
    const label = classes > 0 ? Math.floor(Math.abs(signal)) % classes : signal;
    return { x, label, weight: 0.1 + random() };
  });
}

const columnsOf = (examples: Example[]) => ({
  label: examples.map(({ label }) => label),
  weight: examples.map(({ weight }) => weight),
});

const CASES: [classes: number, Settings][] = [
  [0, {}],
  [0, { weightCol: "weight", minInstancesPerNode: 4 }],
  [2, { impurity: "gini" }],
  [3, { impurity: "entropy", weightCol: "weight", minInstancesPerNode: 3 }],
];

describe.for(CASES)("with %i classes and %j, every split is the best", ([classes, given]) => {
  const settings = { maxDepth: 30, ...given };

  it("of dense rows", async () => {
    // Ordering the categories can miss the best subset, for two classes or with a least count.
    const isExact = classes === 3 || (classes === 0 && given.minInstancesPerNode === undefined);
    const categories = [0, 0, isExact ? 5 : 2, 0, 0];
    const features = range(120).map(() =>
      categories.map((n, j) => (n ? below(n) : below(12 - 2 * j) / 4 - 0.5)),
    );
    const examples = examplesOf(features, classes);
    const table = tableOf(session, features, columnsOf(examples), categories);
    const { trees } = await grow(table, settings);
    expectBestSplits(trees[0]!, examples, categories, settings);
  });

  it("of sparse rows", async () => {
    const features = range(100).map(() => range(24).map(() => (random() < 0.1 ? below(5) - 2 : 0)));
    const examples = examplesOf(features, classes);
    const { trees } = await grow(tableOf(session, features, columnsOf(examples)), settings);
    expectBestSplits(trees[0]!, examples, [], settings);
  });
});

/** MLlib's losses, whose slopes the test finds by differences. */
const LOSSES = {
  squared: (label: number, margin: number) => (label - margin) ** 2,
  absolute: (label: number, margin: number) => Math.abs(label - margin),
  logistic: (label: number, margin: number) => 2 * Math.log1p(Math.exp(-2 * label * margin)),
};

it.for(["squared", "absolute", "logistic"] as const)(
  "boosting fits the labels, and then the slope of the %s loss",
  async (lossType) => {
    const categories = [0, 4, 0];
    const features = range(200).map(() => [below(9) / 3, below(4), below(5)]);
    const given = examplesOf(features, lossType === "logistic" ? 2 : 0);
    const settings = { lossType, maxIter: 3, maxDepth: 3, stepSize: 0.25, weightCol: "weight" };
    const table = tableOf(session, features, columnsOf(given), categories);
    const { trees, treeWeights } = await grow(table, settings);
    expect([...treeWeights]).toEqual([1, 0.25, 0.25]);

    for (const [round, tree] of trees.entries()) {
      const examples = given.map((example) => {
        const label = lossType === "logistic" ? 2 * example.label - 1 : example.label;
        const margin = trees
          .slice(0, round)
          .reduce((sum, earlier, i) => sum + treeWeights[i]! * valueOf(earlier, example.x), 0);
        const lossAt = (step: number) => LOSSES[lossType](label, margin + step);
        // At its kink, the absolute loss takes the slope on the left.
        const ahead = lossType === "absolute" ? 0 : 1e-5;
        const descent = (lossAt(-1e-5) - lossAt(ahead)) / (1e-5 + ahead);
        return { ...example, label: round === 0 ? label : descent };
      });
      expectBestSplits(tree, examples, categories, settings);
    }
  },
);

describe("a tree", () => {
  const line = (values: number[], label: number[]) =>
    tableOf(
      session,
      values.map((value) => [value]),
      { label },
    );

  it.for([
    { values: range(100), maxBins: 4, cuts: [24.5, 49.5, 74.5] },
    { values: [...range(6).map(() => 0), -3, -2, -1, 1, 2, 3], maxBins: 4, cuts: [-0.5, 0.5, 1.5] },
    { values: [1, 1, 1, 1, 1, 1, 2, 6], maxBins: 3, cuts: [1.5, 4] },
  ])("cuts at the quantiles, or between few values: $cuts", async ({ values, maxBins, cuts }) => {
    const [tree] = (await grow(line(values, values), { maxBins })).trees;
    const found = tree!.threshold.filter((_, node) => tree!.feature[node] !== LEAF);
    expect([...found.sort()]).toEqual(cuts);
  });

  it("joins leaves that predict one class", async () => {
    const values = [0, 0, 0, 1, 1, 1, 2, 2, 2];
    const table = line(values, [0, 0, 0, 0, 0, 1, 1, 1, 1]);
    const [tree] = (await grow(table, { impurity: "gini" })).trees;
    expect(shapeOf(tree!)).toEqual([[0, 1.5], 0, 1]);
    expect([...tree!.classWeights]).toEqual([5, 4, 5, 1, 0, 3]);
  });

  it("can have more bins than a byte counts", async () => {
    const table = line(
      range(600),
      range(600).map((i) => Number(i > 411)),
    );
    const { trees } = await grow(table, { maxBins: 600 });
    expect(shapeOf(trees[0]!)).toEqual([[0, 411.5], 0, 1]);
  });

  it("bins a dense block among sparse ones", async () => {
    const rows = range(8192 + 101).map((i) =>
      range(8).map((j) => (i < 8192 ? 0 : 1 + ((i + j) % 2))),
    );
    const label = rows.map((row) => row[3]!);
    const [tree] = (await grow(tableOf(session, rows, { label }))).trees;
    expect(shapeOf(tree!)).toEqual([[0, 0.5], 0, [0, 1.5], 2, 1]);
    expect([...tree!.weight]).toEqual([8293, 8192, 101, 51, 50]);
  });

  it("bins dense rows that are too wide for one tile", async () => {
    const rows = range(301).map((i) => range(1000).map((j) => (j === 998 ? i % 7 : 1)));
    const label = rows.map((row) => Number(row[998]! > 4));
    const [tree] = (await grow(tableOf(session, rows, { label }))).trees;
    expect([shapeOf(tree!), [...tree!.weight]]).toEqual([
      [[998, 4.5], 0, 1],
      [301, 215, 86],
    ]);
  });

  it("can be 30 deep", async () => {
    const table = line(
      range(32),
      range(32).map((i) => 8 ** i),
    );
    const { trees } = await grow(table, { maxDepth: 30 });
    const tests = range(30).map((depth) => [0, 30.5 - depth]);
    expect(shapeOf(trees[0]!).slice(0, 31)).toEqual([...tests, 4.5]);
  });

  it("separates neighbouring doubles and the greatest ones", async () => {
    const values = [1 + 2 ** -52, 1 + 2 ** -51, 1.7e308, 1.79e308];
    const [tree] = (await grow(line(values, range(4)))).trees;
    const cuts = tree!.threshold.filter((_, node) => tree!.feature[node] !== LEAF).sort();
    expect(values.map((value) => cuts.filter((cut) => value > cut).length)).toEqual(range(4));
  });

  it("sees small differences far from 0, and none among equal labels", async () => {
    const labels = range(30).map((i) => (i < 20 ? 1e9 + 0.1 : 1e9 + 0.3));
    const [tree] = (await grow(line(range(30), labels))).trees;
    expect([tree!.threshold[0], ...tree!.value.slice(1)]).toEqual([19.5, 1e9 + 0.1, 1e9 + 0.3]);
  });

  it("takes a weight for that many rows, and 0 for none", async () => {
    const examples = examplesOf(
      range(200).map(() => [random(), random()]),
      3,
    ).map((example) => ({ ...example, weight: below(4) }));
    const repeated = examples.flatMap((example) => range(example.weight).map(() => example));
    const fit = (rows: Example[], weightCol?: string) => {
      const features = rows.map(({ x }) => x);
      return grow(tableOf(session, features, columnsOf(rows)), { impurity: "gini", weightCol });
    };
    expect(await fit(examples, "weight")).toEqual(await fit(repeated));
  });

  it("finds the telling terms among 262,144", async () => {
    const width = 2 ** 18;
    const label = range(300).map((i) => Number(i % 3 > 0));
    const features = range(300).map((i) =>
      Vectors.sparse(width, [below(1000), [5000 + i, 70_000, width - 1][i % 3]!], [1, 2]),
    );
    const { trees } = await grow(tableOf(session, features, { label }), { impurity: "gini" });
    expect(shapeOf(trees[0]!)).toEqual([[70_000, 1], [width - 1, 1], 0, 1, 1]);
  });
});

describe("an ensemble", () => {
  // Each feature tells the label better than the next, so a root takes the first that it drew.
  const features = range(400).map((i) => range(10).map((j) => (i < 8 * j ? 1 - (i % 2) : i % 2)));
  const table = tableOf(session, features, { label: range(400).map((i) => i % 2) });
  const stumps = async (settings: Settings) =>
    (await grow(table, { numTrees: 400, maxDepth: 1, ...settings })).trees;

  it.for<[Settings, number]>([
    [{ impurity: "gini" }, 4],
    [{ featureSubsetStrategy: "onethird" }, 4],
    [{ featureSubsetStrategy: "log2" }, 4],
    [{ featureSubsetStrategy: "1" }, 1],
    [{ featureSubsetStrategy: 0.65 }, 7],
    [{ featureSubsetStrategy: "1.0" }, 10],
  ])("draws features evenly: %j means %i", async ([settings, count]) => {
    const roots = (await stumps(settings)).map(({ feature }) => feature[0]!);
    const chance = count / 10;
    const share = roots.filter((feature) => feature === 0).length / 400;
    expect(Math.abs(share - chance)).toBeLessThanOrEqual(
      3 * Math.sqrt((chance * (1 - chance)) / 400),
    );
    expect(Math.max(...roots)).toBeLessThanOrEqual(10 - count);
  });

  it.for([
    { bootstrap: true, subsamplingRate: 1, variance: 400 },
    { bootstrap: true, subsamplingRate: 0.5, variance: 200 },
    { bootstrap: false, subsamplingRate: 0.5, variance: 100 },
  ])("draws rows by Poisson's law or by coin: %j", async ({ variance, ...settings }) => {
    const misses = (await stumps(settings)).map(
      ({ weight }) => weight[0]! - 400 * settings.subsamplingRate,
    );
    expect(Math.abs(misses.reduce((sum, miss) => sum + miss) / 400)).toBeLessThan(3);
    const spread = misses.reduce((sum, miss) => sum + miss ** 2, 0) / 400;
    expect(Math.abs(spread / variance - 1)).toBeLessThan(0.25);
  });

  it("gives all the rows to a tree that drew none", async () => {
    const trees = await stumps({ numTrees: 2, subsamplingRate: 1e-12 });
    expect(trees.map(({ weight }) => weight[0])).toEqual([400, 400]);
  });
});

describe("a fit refuses", () => {
  const fit = (value: number, label: number, settings?: Settings) => {
    const features = [0, value].map((x) => [1, x]);
    return grow(tableOf(session, features, { label: [0, label], none: [0, 0] }, [0, 4]), settings);
  };

  it("more categories than bins", async () => {
    await expect(fit(1, 1, { maxBins: 3 })).rejects.toThrow(
      'Learner: feature "x1" of column "features" has 4 categories, but maxBins is 3. Raise',
    );
  });

  it("more bins than a histogram can hold", async () => {
    const table = tableOf(session, [[0], [1]], { label: [0, 99] }, [4e6]);
    await expect(grow(table, { impurity: "gini", maxBins: 4e6 })).rejects.toThrow(
      "Learner: the features have 4000000 bins in all, which are too many to sum up. Lower maxBins",
    );
  });

  it.for([4, -1, 0.5, 2 ** 32])("%d as one of four categories", async (value) => {
    await expect(fit(value, 1)).rejects.toThrow(
      `Learner: feature "x1" of column "features" holds ${value}, but its categories are`,
    );
  });

  it("labels too large to square, and rows without weight", async () => {
    await expect(fit(1, 1e200)).rejects.toThrow("Learner: the values are too large");
    await expect(fit(1, 1, { weightCol: "none" })).rejects.toThrow(/^Learner: .*weight/);
  });
});
