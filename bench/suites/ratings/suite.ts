import { equalQuality } from "../../harness/checks.js";
import { dataFile, drawn, normal } from "../../harness/data.js";
import type { Suite } from "../../harness/suite.js";

export interface Input {
  readonly train: string;
  readonly test: string;
}

/** Noisy products of three hidden factors, with 50 ratings for each user and 200 for each item. */
function ratings(rows: number, first: number, count: number): string {
  const products = [10, 11, 12].map(
    (salt) => `${normal('"user"', salt)} * ${normal("item", salt + 10)}`,
  );
  return `
    SELECT ${drawn("i", 1, rows / 50)} AS "user", ${drawn("i", 2, rows / 200)} AS item,
      3 + (${products.join(" + ")} + ${normal("i", 3)}) / 2 AS rating
    FROM range(${first}, ${first + count}) t(i)`;
}

export const ratingFiles = async (rows: number): Promise<Input> => ({
  train: await dataFile("ratings.parquet", ratings(rows, 0, rows)),
  test: await dataFile("ratings.parquet", ratings(rows, rows, 100_000)),
});

export const ratingsSuite: Suite = {
  name: "ratings",
  ours: { name: "typedset", program: "ratings/typedset.ts" },
  works: [
    {
      job: "als",
      title: "ALS, 1M ratings",
      goals: [[{ name: "MLlib", program: "ratings/on_mllib.py", python: "spark" }, 5]],
      check: equalQuality,
    },
  ],
  prepare: ({ scale }) => ratingFiles(1_000_000 * scale),
};
