import { expect, it } from "vitest";
import { followProgress } from "../../../../../src/engine/backend/spark/connect/progress.js";

const stages = (...pairs) => ({
  executionProgress: {
    stages: pairs.map(([done, all]) => ({
      numCompletedTasks: BigInt(done),
      numTasks: BigInt(all),
    })),
  },
});

it("reports a fraction that only rises, and reaches 1 only at the end", () => {
  const fractions = [];
  [
    stages(),
    stages([0, 4]),
    stages([2, 4]),
    stages([4, 4]),
    stages([4, 4], [0, 12]),
    stages([4, 4], [8, 12]),
    { resultComplete: {} },
  ].forEach(followProgress(({ fraction }) => fractions.push(fraction)));
  expect(fractions).toEqual([0.5, 0.75, 1]);
});
