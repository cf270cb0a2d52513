import { f } from "typedset";
import { expect, test } from "vitest";
import { z } from "zod";
import { sentSql } from "../../../support/sent-sql.js";
import { sessionForFile } from "../../../support/session.js";

const session = await sessionForFile();
const int = z.int32();
const SALES = Array.from({ length: 12 }, (_, id) => ({ id, shop: id % 4, count: id % 3 }));
const SHOPS = [0, 1, 2].map((shop) => ({ shop, city: shop % 2 }));
const sales = session.createDataset(z.object({ id: int, shop: int, count: int }), SALES).cache();
const shops = session.createDataset(z.object({ shop: int, city: int }), SHOPS).cache();
const cities = session.createDataset(z.object({ city: int }), [{ city: 0 }]).cache();

const idsOf = async (table) => (await table.orderBy("id").collect()).map(({ id }) => id);

test("joins with filters and renames between them share one FROM", async () => {
  const joined = sales
    .join(shops, { on: "shop" })
    .filter((c) => c.count.gt(0))
    .rename({ count: "units" })
    .join(cities, { on: "city" });
  expect(await sentSql(() => joined.collect())).toMatch(/t1 ON .* t2 ON /);
  expect(await idsOf(joined)).toEqual([2, 4, 8, 10]);
});

test("a filter below an anti join still drops its rows", async () => {
  const joined = sales.join(shops, { on: "shop" }).filter((c) => c.count.gt(0));
  expect(await idsOf(joined.join(cities, { on: "city", how: "anti" }))).toEqual([1, 5]);
});

test("a filter still guards a later join's condition, and a later filter", async () => {
  const sold = sales.join(shops, { on: "shop" }).filter((c) => c.count.neq(0));
  const byQuotient = sold.join(cities, { on: (s, c) => s.id.mod(s.count).eq(c.city), suffix: "2" });
  expect(await idsOf(byQuotient)).toEqual([1, 2, 4, 8, 10]);
  const filtered = sold.filter((c) => c.id.div(c.count).gt(3)).join(cities, { on: "city" });
  expect(await idsOf(filtered)).toEqual([4, 8, 10]);
});

test("arithmetic waits for the join only on the larger side, and only if nothing tests it", async () => {
  const waits = async (table) =>
    (await sentSql(() => table.collect())).split("FROM")[0].includes(" * (");
  const large = sales.withColumn("x", (c) => c.id.mul(7)).join(shops, { on: "shop" });
  const small = shops.withColumn("x", (c) => c.city.mul(7)).join(sales, { on: "shop" });
  const tested = large.filter((c) => c.x.gt(50));
  expect([await waits(large), await waits(small), await waits(tested)]).toEqual([
    true,
    false,
    false,
  ]);
  const matched = SALES.filter(({ shop }) => shop < 3);
  expect(await large.orderBy("id").select("x").collect()).toEqual(
    matched.map(({ id }) => ({ x: id * 7 })),
  );
});

test("a join's join with itself keeps its sides apart", async () => {
  const side = sales.withColumn("x", (c) => c.id.add(1)).join(shops, { on: "shop" });
  const pairs = side.join(side, { on: "city", suffix: "2" });
  const matched = SALES.filter(({ shop }) => shop < 3);
  const expected = matched.flatMap((a) =>
    matched.flatMap((b) => (a.shop % 2 === b.shop % 2 ? [(a.id + 1) * b.count] : [])),
  );
  expect(await pairs.agg((c) => ({ total: f.sum(c.x.mul(c.count2)) })).collect()).toEqual([
    { total: expected.reduce((a, b) => a + b) },
  ]);
});

test.each(["inner", "semi"] as const)(
  "a join (%s) still guards a later filter, though the next join is smaller",
  async (how) => {
    const all = session.range(200).withColumn("n", (c) => c.id.mod(5));
    const valid = session.range(2000).filter((c) => c.id.mod(5).neq(0));
    const rates = session.range(2).select((c) => ({ n: c.id, rate: c.id.add(1) }));
    const joined = all.cache().join(valid.cache(), { on: "id", how }).join(rates, { on: "n" });
    expect(await idsOf(joined.filter((c) => c.rate.div(c.n).gt(0)))).toEqual(
      Array.from({ length: 40 }, (_, i) => 5 * i + 1),
    );
  },
);
