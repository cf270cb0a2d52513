import { Vectors } from "typedset/ml";
import { expect, it } from "vitest";
import { sessionForFile, tuples } from "../../support/session.js";

const session = await sessionForFile();
const upTo = (end: number) => Array.from({ length: end }, (_, i) => i);

it("maps lazily, and gives its function the item alone", async () => {
  let calls = 0;
  const parsed = session
    .parallelize(["10", "10", "10"])
    .map(parseInt)
    .map((n) => (calls++, n));
  expect(calls).toBe(0);
  expect([
    await parsed.collect(),
    await parsed.take(2),
    await parsed.take(0),
    await parsed.count(),
  ]).toEqual([[10, 10, 10], [10, 10], [], 3]);
});

it("zips sides whose chunks differ in size", async () => {
  const ids = session.range(10_000).rdd.map((row) => row.id);
  expect(await ids.zip(session.parallelize(upTo(10_000))).collect()).toEqual(
    upTo(10_000).map((i) => [i, i]),
  );
});

it.each([
  [3, 2],
  [2, 3],
  [0, 1],
])("refuses to zip %i items with %i", async (left, right) => {
  const pairs = session.parallelize(upTo(left)).zip(session.parallelize(upTo(right)));
  await expect(pairs.collect()).rejects.toThrow("same number of items");
});

it("rejects with a function's own error", async () => {
  const error = new RangeError("mine");
  const failing = session.parallelize([1]).map(() => {
    throw error;
  });
  await expect(failing.collect()).rejects.toBe(error);
  await expect(failing.toDF().collect()).rejects.toBe(error);
});

it("makes a DataFrame of objects, tuples, vectors and single values", async () => {
  const objects = await session
    .parallelize([{ a: 1 }, { b: "x", a: 2.5 }])
    .toDF()
    .collect();
  expect(objects.map((row) => row.toJSON())).toEqual([
    { a: 1, b: null },
    { a: 2.5, b: "x" },
  ]);
  const labelled = session.parallelize([[1, Vectors.dense([1, 2])]]).toDF("label", "features");
  expect((await labelled.first())?.toJSON()).toEqual({ label: 1, features: Vectors.dense([1, 2]) });
  expect(await tuples(session.parallelize(["a"]).toDF().select("value"))).toEqual([["a"]]);
});

it("infers from every item, not from the first few", async () => {
  const values = await tuples(session.parallelize([...upTo(9000), 0.5]).toDF());
  expect(values.at(-1)).toEqual([0.5]);
});

it.each([
  [[[1, 2], [1]], [], "Row 1 is a tuple of 1, but row 0 is a tuple of 2."],
  [[{ a: 1 }, { a: "x" }], [], 'In row 1, column "a"'],
  [[[1, 2]], ["a"], "given 1 names, but the rows have 2 columns"],
  [[], [], "no values to infer columns from"],
])("refuses the items %j", async (items, names, message) => {
  await expect(
    session
      .parallelize<unknown>(items)
      .toDF(...names)
      .collect(),
  ).rejects.toThrow(message);
});
