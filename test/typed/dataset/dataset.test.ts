import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import {
  AnalysisError,
  DataFrame,
  Dataset,
  ExecutionError,
  f,
  SchemaError,
  Session,
  t,
} from "typedset";
import { z } from "zod";

const session = await Session.open();
const folder = mkdtempSync(join(tmpdir(), "typedset-"));
afterAll(async () => {
  await session.stop();
  rmSync(folder, { recursive: true });
});

const Person = z.object({ name: z.string(), age: z.int32(), city: z.string().optional() });
const rows = [
  { name: "Ada Byron", age: 36, city: "London" },
  { name: "Bo", age: 12, city: null },
  { name: "Cy", age: 50, city: "London" },
];
const people = session.createDataset(Person, rows);

test("row-wise verbs", async () => {
  const result = people
    .withColumn("stage", (c) => f.when(c.age.lt(18), "child").otherwise("adult"))
    .withColumns((c) => ({ age: c.age.div(2), letters: f.length(c.name) }))
    .fillna({ city: "nowhere" })
    .filter((c) => c.letters.eq(2))
    .rename({ city: "town" })
    .cast({ letters: "bigint" })
    .drop("name")
    .orderBy((c) => c.age.desc());
  expect(await result.collect()).toEqual([
    { age: 25, town: "London", stage: "adult", letters: 2n },
    { age: 6, town: "nowhere", stage: "child", letters: 2n },
  ]);
  expect(
    await people.dropna("city").orderBy("city", "age").limit(1).select("age").collect(),
  ).toEqual([{ age: 36 }]);
  const words = people.limit(1).select((c) => ({ word: f.explode(f.split(c.name, " ")) }));
  expect(await words.collect()).toEqual([{ word: "Ada" }, { word: "Byron" }]);
});

test("null and NaN", async () => {
  const Maybe = z.object({ x: t.double().optional() });
  const result = session
    .createDataset(Maybe, [{ x: NaN }, { x: null }])
    .select((c) => ({ nan: f.isnan(c.x), filled: f.coalesce(c.x, 0), none: c.x.eqNullSafe(null) }));
  expect((await result.schema()).map((field) => field.nullable)).toEqual([false, false, false]);
  expect(await result.collect()).toEqual([
    { nan: true, filled: NaN, none: false },
    { nan: false, filled: 0, none: true },
  ]);
});

test("groups", async () => {
  expect(await people.groupBy("city").count().orderBy("count").collect()).toEqual([
    { city: null, count: 1 },
    { city: "London", count: 2 },
  ]);
  const london = people.dropna().groupBy("city");
  const stats = london.agg((c) => ({
    mean: f.avg(c.age),
    spread: f.stddevPop(c.age),
    wide: f.length(c.city).add(f.count()),
  }));
  expect(await stats.collect()).toEqual([{ city: "London", mean: 43, spread: 7, wide: 8 }]);
});

test("aggregates can be null exactly where their types say so", async () => {
  const names = [
    "count",
    "countDistinct",
    "sum",
    "avg",
    "min",
    "max",
    "first",
    "last",
    "stddev",
    "stddevPop",
    "variance",
    "varPop",
    "collectList",
    "collectSet",
  ];
  const all = (c) => Object.fromEntries(names.map((name) => [name, f[name](c.age)]));
  const where = async (table, nullable) =>
    (await table.schema())
      .filter((field) => field.nullable === nullable)
      .map((field) => field.name);
  expect(await where(people.groupBy("name").agg(all), true)).toEqual(["stddev", "variance"]);
  expect(await where(people.agg(all), false)).toEqual([
    "count",
    "countDistinct",
    "collectList",
    "collectSet",
  ]);
});

test("bigints and decimals stay exact", async () => {
  const Exact = z.object({ big: z.bigint(), price: t.decimal(5, 2).optional() });
  const result = session
    .createDataset(Exact, [{ big: 2n ** 60n, price: "1.10" }, { big: 4n }])
    .fillna({ price: 0 })
    .select((c) => ({
      next: c.big.add(1),
      half: c.big.div(2),
      triple: c.price.mul(3),
      more: c.big.gt(c.price),
    }));
  expect(await result.collect()).toEqual([
    { next: 2n ** 60n + 1n, half: 2 ** 59, triple: "3.30", more: true },
    { next: 5n, half: 2, triple: "0.00", more: true },
  ]);
});

test("a Dataset's names are exact, and a DataFrame's are not", async () => {
  const both = people.select("age").withColumn("AGE", (c) => c.age.neg());
  expect(await both.first()).toEqual({ age: 36, AGE: -36 });
  await expect(people.select("AGE").collect()).rejects.toThrow(AnalysisError);
  expect((await people.toDF().select("AGE").first())!.get(0)).toBe(36);
});

test("as picks, converts and checks", async () => {
  const Ages = z.object({ age: z.bigint() });
  expect(await people.as(Ages).take(1)).toEqual([{ age: 36n }]);
  expect(await people.toDF().as(Ages).take(1)).toEqual([{ age: 36n }]);
  await expect(people.as(z.object({ city: z.string() })).collect()).rejects.toThrow(SchemaError);
});

test("splits, caches, descriptions and Rdds", async () => {
  const parts = people.cache().randomSplit([1, 1], { seed: 1 });
  const dealt = (await Promise.all(parts.map((part) => part.collect()))).flat();
  expect(dealt.sort((a, b) => a.name.localeCompare(b.name))).toEqual(rows);
  expect((await people.describe("age").first())!.toJSON()).toEqual({ summary: "count", age: "3" });
  expect(await people.rdd.map((row) => row.age).collect()).toEqual([36, 12, 50]);
});

test("sources", async () => {
  const path = join(folder, "people.csv");
  writeFileSync(path, "name,age,city\nBo,12,\n");
  expect(session.read.csv(path)).toBeInstanceOf(DataFrame);
  expect(session.read.csv(path, { schema: Person })).toBeInstanceOf(Dataset);
  expect(await session.read.csv(path, { schema: Person }).collect()).toEqual([rows[1]]);
  expect(await session.read.text(path).first()).toEqual({ value: "name,age,city" });
  expect(await session.textFile(path).count()).toBe(2);
  expect(await session.range(2).collect()).toEqual([{ id: 0 }, { id: 1 }]);
  expect(await session.parallelize([1, 2]).collect()).toEqual([1, 2]);
  expect(await session.createDataFrame(rows).as(Person).collect()).toEqual(rows);
});

test("await using stops the session", async () => {
  let numbers;
  {
    await using own = await Session.open();
    numbers = own.range(3);
    expect(await numbers.count()).toBe(3);
  }
  await expect(numbers.count()).rejects.toThrow(ExecutionError);
});
