import { f } from "typedset";
import { expect, test } from "vitest";
import { sessionForFile } from "../../support/session.js";

const session = await sessionForFile();

const sales = session.createDataFrame(
  [4, 0, 1, 2, 8, 5].map((units, i) => ({ shop: i % 3, units })),
);
const tuples = async (table: typeof sales) =>
  (await table.collect()).map((row) => Object.values(row.toJSON()));

test("a filter still guards the columns that share its SELECT", async () => {
  const shares = sales.filter(f.col("units").neq(0)).select(f.lit(40).div(f.col("units")));
  expect(await tuples(shares)).toEqual([[10], [40], [20], [5], [8]]);
});

test("a sort means the column that has a name after two names are swapped", async () => {
  const swapped = sales
    .groupBy("shop")
    .agg(f.max("units").alias("units"))
    .select(f.col("shop").alias("units"), f.col("units").alias("shop"));
  expect(await tuples(swapped.orderBy("shop"))).toEqual([
    [0, 4],
    [2, 5],
    [1, 8],
  ]);
});

test("a sort by a random column sorts by the values that it gives", async () => {
  const drawn = session.range(50).toDF().select(f.rand().alias("draw")).orderBy("draw");
  const draws = (await tuples(drawn)).flat() as number[];
  expect(draws).toEqual(draws.toSorted((a, b) => a - b));
});

test("a later sort wins, and its key may be dropped or repeated", async () => {
  const sorted = sales.orderBy("shop").orderBy(f.col("units").desc());
  expect((await tuples(sorted.select("shop"))).flat()).toEqual([1, 2, 0, 0, 2, 1]);
  const twice = sales.select("units", "units").orderBy(f.lit(1)).limit(9);
  expect((await twice.collect()).every((row) => row.get(0) === row.get(1))).toBe(true);
});
