import { Session } from "typedset";
import { VectorAssembler } from "typedset/ml";
import { expect, it } from "vitest";
import { bytesToGrow } from "../../../../src/ml/tree/grow/bytes-to-grow.js";
import type { Growth } from "../../../../src/ml/tree/grow/growth.js";
import { grow, withCategories } from "./growing.js";

it("counts the copy of a shard on each thread that shares a tree", () => {
  // So many bins allow only four shards, of 100 MB each.
  const [rows, width] = [200_000, 2000];
  const bins = { BYTES_PER_ELEMENT: 1, byteLength: rows * width };
  const data = { rows, width, bins, ceilings: { length: 32 * width } };
  const limits = { maxDepth: 1, minCount: 1, subsamplingRate: 1, featuresPerNode: width };
  const growth = { data, stride: 2, numClasses: 0, ...limits } as Growth;
  const hundredsOfMegabytes = (threads: number) =>
    Math.floor(bytesToGrow(growth, { numTrees: 1, atOnce: 1, threads }) / 1e8);
  expect([1, 2, 4, 64].map(hundredsOfMegabytes)).toEqual([5, 6, 8, 8]);
});

it("counts the blocks that the session keeps for its next fit", async () => {
  await using session = await Session.open({ memoryLimit: "200MB", threads: 1 });
  const inputCols = Array.from({ length: 80 }, (_, j) => `x${j}`);
  const columns = inputCols.map((name) => `id % 2 + 1 AS ${name}`).join();
  const numbers = await session.sql(`SELECT id AS label, ${columns} FROM range(16384)`);
  const table = withCategories(
    new VectorAssembler({ inputCols, outputCol: "raw" }).transform(numbers),
  );
  // The trees take 480 MB, the blocks 10.5 MB, and the bins with their copy 4 MB.
  await expect(grow(table, { numTrees: 5e6, maxDepth: 0 })).rejects.toThrow(
    "the fit needs about 495 MB",
  );
});
