import { Session } from "typedset";
import { VectorAssembler } from "typedset/ml";
import { describe, expect, it } from "vitest";
import type { Tree } from "../../../../src/ml/tree/tree.js";
import { sessionForFile } from "../../../support/session.js";
import { grow, type Settings, shapeOf, withCategories } from "./growing.js";

let listen: (fraction: number) => void = () => undefined;
const one = await sessionForFile({ threads: 1 });
const two = await sessionForFile({
  threads: 2,
  onProgress: ({ stage, fraction }) => stage === "Learner" && listen(fraction),
});

/** Enough rows for six shards, in four groups. */
async function bigTable(session: Session, rows = 100_000) {
  const numbers = await session.sql(`
    SELECT *, CAST(FLOOR(ABS(label)) % 3 AS DOUBLE) AS kind FROM (
      SELECT *, a * b + SIN(3 * c) + SIN(id * 0.37) / 3 AS label FROM (
        SELECT id, SIN(id) AS a, 2 * COS(id * 1.7) AS b, id % 5 AS c, (id % 7) / 3 AS weight
        FROM range(${rows})))`);
  const assembler = new VectorAssembler({ inputCols: ["a", "b", "c"], outputCol: "raw" });
  return withCategories(assembler.transform(numbers), [0, 0, 5]);
}

const [onOne, onTwo] = [await bigTable(one), await bigTable(two)];

describe("threads", () => {
  it.for<Settings>([
    { maxDepth: 9, weightCol: "weight" },
    { impurity: "gini", labelCol: "kind", numTrees: 2, bootstrap: true },
    { numTrees: 8, bootstrap: true, maxDepth: 3 },
    { lossType: "squared", maxIter: 3, subsamplingRate: 0.7 },
  ])("do not change the model: %j", async (settings) => {
    expect(await grow(onTwo, settings)).toEqual(await grow(onOne, settings));
  });

  it.for<Settings>([{ weightCol: "weight" }, { impurity: "entropy", labelCol: "kind" }])(
    "grow together the tree that one grows alone: %j",
    async (settings) => {
      const outline = ({ trees }: { trees: readonly Tree[] }) => {
        const { left, right, classWeights } = trees[0]!;
        return [shapeOf(trees[0]!), left, right, classWeights];
      };
      const alone = await grow(onTwo, { ...settings, numTrees: 8, featureSubsetStrategy: "all" });
      expect(outline(await grow(onTwo, settings))).toEqual(outline(alone));
    },
  );

  it("leave the event loop turning, and report progress", async () => {
    let turns = 0;
    const turn = () => (turns++, (next = setImmediate(turn)));
    let next: NodeJS.Immediate = setImmediate(turn);
    const reports: { fraction: number; turns: number }[] = [];
    listen = (fraction) => reports.push({ fraction, turns });
    await grow(onTwo, { numTrees: 8, maxDepth: 8, bootstrap: true });
    clearImmediate(next);

    const fractions = reports.map(({ fraction }) => fraction);
    expect(fractions).toEqual([...new Set(fractions)].sort());
    expect([fractions[0], fractions.length, fractions.at(-1)]).toEqual([0, 10, 1]);
    // Trees that grew on this thread would allow a turn or two each.
    expect(reports.at(-1)!.turns - reports[1]!.turns).toBeGreaterThan(100);
  });

  it.for<Settings>([{ numTrees: 50_000 }, { lossType: "squared", maxIter: 50_000 }])(
    "stop when the fit is aborted: %j",
    async (settings) => {
      const controller = new AbortController();
      let reports = 0;
      listen = () => void (++reports === 4 && controller.abort(new Error("enough")));
      await expect(grow(onTwo, settings, controller.signal)).rejects.toThrow("enough");
      expect(reports).toBeLessThan(8);
    },
  );
});

it("refuses trees that would not fit in memory, before it grows one", async () => {
  await using small = await Session.open({ memoryLimit: "100MB" });
  await expect(grow(await bigTable(small, 5000), { numTrees: 5000, maxDepth: 30 })).rejects.toThrow(
    /Learner: the fit needs about 1,2\d\d MB of memory/,
  );
});
