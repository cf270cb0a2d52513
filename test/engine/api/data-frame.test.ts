import fc from "fast-check";
import { AnalysisError, f, type UntypedColumn } from "typedset";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { sessionForFile, tuples } from "../../support/session.js";

const session = await sessionForFile();
const people = session.createDataFrame([
  { name: "Ada", age: 36, score: 1.5 },
  { name: "Ben", age: null, score: NaN },
  { name: "Cy", age: 7, score: null },
  { name: null, age: 36, score: 4 },
]);
const names = async (frame: typeof people) => (await frame.schema()).map(({ name }) => name);

describe("verbs", () => {
  it("names computed columns as Spark does", async () => {
    const picked = people.select(
      "*",
      f.col("age").add(1),
      f.col("age").cast("string"),
      f.lit(1).cast("long"),
    );
    expect(await names(picked)).toEqual([
      "name",
      "age",
      "score",
      "(age + 1)",
      "age",
      "CAST(1 AS BIGINT)",
    ]);
    expect(await names(people.select(f.sum("age"), f.count(), f.countDistinct("age")))).toEqual([
      "sum(age)",
      "count(1)",
      "count(DISTINCT age)",
    ]);
  });

  it("replaces a column in place, and computes each from the old ones", async () => {
    const swapped = people
      .limit(1)
      .withColumns({ AGE: f.col("score"), score: f.col("age"), n: f.lit(1) });
    expect((await swapped.first())?.toJSON()).toEqual({ name: "Ada", AGE: 1.5, score: 36, n: 1 });
    expect(await names(swapped)).toEqual(["name", "AGE", "score", "n"]);
  });

  it("renames all at once", async () => {
    expect(await names(people.rename({ name: "age", age: "name" }))).toEqual([
      "age",
      "name",
      "score",
    ]);
  });

  it("counts NaN as missing", async () => {
    const kept = async (frame: typeof people) => (await tuples(frame)).map(([name]) => name);
    expect(await kept(people.dropna())).toEqual(["Ada"]);
    expect(await kept(people.dropna("score"))).toEqual(["Ada", null]);
    expect(await kept(people.dropna("age", "score", { how: "all" }))).toEqual(["Ada", "Cy", null]);
    expect(await kept(people.dropna({ thresh: 2 }))).toEqual(["Ada", "Cy", null]);
    expect(await tuples(people.fillna({ score: 0 }).select("score"))).toEqual([
      [1.5],
      [0],
      [0],
      [4],
    ]);
  });

  it("widens a column rather than cut its fill", async () => {
    expect(await tuples(people.fillna({ age: 0.5 }).select("age"))).toEqual([
      [36],
      [0.5],
      [7],
      [36],
    ]);
    expect((await people.fillna({ age: 0 }).schema())[1]).toEqual({
      name: "age",
      type: { kind: "long" },
      nullable: false,
    });
  });

  it("groups by an expression and computes over keys and aggregates", async () => {
    const adult = f.col("age").gte(18);
    const groups = people
      .groupBy(adult.alias("adult"))
      .agg({ n: f.count().mul(10), child: adult.not() });
    expect(await tuples(groups.orderBy("adult"))).toEqual([
      [null, 10, null],
      [false, 10, true],
      [true, 20, false],
    ]);
  });

  it("sorts a null inside an array first, as Spark does", async () => {
    const lists = session.createDataFrame([{ a: [1, 2] }, { a: [1, null] }, { a: [1] }]);
    expect(await tuples(lists.orderBy("a"))).toEqual([[[1]], [[1, null]], [[1, 2]]]);
  });

  it("adds no null in a cast to a decimal", async () => {
    const score = f.col("score");
    await expect(people.select(score.cast("decimal(3,1)")).collect()).rejects.toThrow(
      "NaN or infinity",
    );
    expect(await tuples(people.select(score.tryCast("decimal(3,1)")))).toEqual([
      ["1.5"],
      [null],
      [null],
      ["4.0"],
    ]);
  });

  it("keeps rows when no column is left", async () => {
    const empty = session.range(3).drop("id");
    expect(await empty.collect()).toEqual([{}, {}, {}]);
    expect(await empty.cache().count()).toBe(3);
    expect((await empty.toArrow()).numRows).toBe(3);
  });

  it("lets a filter guard a later division", async () => {
    const safe = session
      .range(100_000)
      .withColumn("d", (c) => c.id.mod(2))
      .filter((c) => c.d.neq(0));
    expect(await safe.filter((c) => f.lit(4).div(c.d).gt(1)).count()).toBe(50_000);
  });

  it("keeps a source's order through row-wise steps", async () => {
    const source = session.range(400_000).cache();
    const rows = await source
      .filter((c) => c.id.mod(3).eq(0))
      .withColumn("x", (c) => c.id.add(1))
      .collect();
    expect(rows.length).toBe(133_334);
    expect(rows.every((row, i) => row.x === 3 * i + 1)).toBe(true);
  });

  it("runs a long chain whose steps each use the last one twice", async () => {
    let chain = session.range(2).select((c) => ({ x: c.id.cast("double") }));
    for (let i = 0; i < 200; i++) chain = chain.withColumn("x", (c) => c.x.add(c.x).div(2).add(1));
    expect(await chain.collect()).toEqual([{ x: 200 }, { x: 201 }]);
  });

  it("agrees with plain arrays", async () => {
    const Item = z.object({ k: z.string().nullable(), v: z.int32().nullable() });
    const item = fc.record({
      k: fc.option(fc.constantFrom("a", "b", "")),
      v: fc.option(fc.integer({ min: -9, max: 9 })),
    });
    const property = fc.asyncProperty(
      fc.array(item),
      fc.integer({ min: -9, max: 9 }),
      async (items, least) => {
        const kept = items.filter(({ v }) => v !== null && v >= least);
        const expected = [null, "", "a", "b"]
          .map((k) => ({ k, vs: kept.filter((each) => each.k === k).map(({ v }) => v! * 2) }))
          .filter(({ vs }) => vs.length > 0)
          .map(({ k, vs }) => ({
            k,
            n: vs.length,
            total: vs.reduce((a, b) => a + b),
            top: Math.max(...vs),
          }));
        const actual = session
          .createDataset(Item, items)
          .filter((c) => c.v.gte(least))
          .withColumn("v", (c) => c.v.mul(2))
          .groupBy("k")
          .agg((c) => ({ n: f.count(), total: f.sum(c.v), top: f.max(c.v) }))
          .orderBy("k");
        expect(await actual.collect()).toEqual(expected);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 25 });
  });
});

describe("names and values", () => {
  it("stay text, whatever they hold", async () => {
    const texts = [
      '"; DROP TABLE t; --',
      "a'b",
      "`x`",
      "a.b",
      "${x}",
      "__proto__",
      "",
      "c0",
      "\\",
      "\0",
      "é\n",
    ];
    const table = session.createDataFrame([Object.fromEntries(texts.map((text) => [text, text]))]);
    for (const text of texts) {
      const row = await table.filter(f.col(text).eq(text)).groupBy(text).count().first();
      expect(Object.entries(row!.toJSON())).toEqual([
        [text, text],
        ["count", 1],
      ]);
    }
  });

  it("fall back to a unique match in any letter case", async () => {
    const table = session.createDataFrame([{ a: 1, A: 2, É: 3, xy: 4, Xy: 5 }]);
    expect(await tuples(table.select("A", "a", "é"))).toEqual([[2, 1, 3]]);
    await expect(table.select("XY").collect()).rejects.toMatchObject({
      errorClass: "AMBIGUOUS_REFERENCE",
    });
  });
});

describe("mistakes fail when the query runs", () => {
  let captured: UntypedColumn;
  people.filter((c) => (captured = c.age!).gt(1));

  it.each([
    [people.select("agee"), 'There is no column "agee". Did you mean "age"?'],
    [people.drop("height"), 'There is no column "height". Choose from "name", "age", "score".'],
    [people.rename({ age: "name" }), 'the column "name" already exists'],
    [people.filter(f.col("age")), "a condition must be boolean, but has type long"],
    [people.filter(f.sum("age").gt(1)), "The aggregate sum(age) cannot stand in a filter"],
    [people.agg(f.sum(f.max("age"))), "The aggregate max(age) cannot stand in another aggregate"],
    [
      people.groupBy("name").agg(f.col("age")),
      'The column "age" is neither grouped nor aggregated',
    ],
    [people.select(f.col("age").add(true)), "In (age + true):"],
    [people.select(f.length(f.explode(f.split("name", "")) as never)), "must be a whole column"],
    [
      people.limit(1).filter(() => captured.gt(1)),
      'The column "age" was captured from another table',
    ],
  ])("%#", async (frame, message) => {
    await expect(frame.collect()).rejects.toThrow(AnalysisError);
    await expect(frame.schema()).rejects.toThrow(message);
  });

  it("or at once, where JavaScript itself went wrong", () => {
    expect(() => people.filter((c) => (Number(c.age) > 1) as never)).toThrow(
      "operators do not work",
    );
    expect(() => people.filter(() => true as never)).toThrow("Compare with methods");
    expect(() => people.limit(-1)).toThrow("whole number from 0 up");
  });
});

describe("actions", () => {
  it("give rows by name and by position", async () => {
    const row = (await people.first())!;
    expect([row.get("NAME"), row.get(1), row.getAs<number>("score")]).toEqual(["Ada", 36, 1.5]);
    expect(() => row.get(3)).toThrow("no column at position 3");
    expect(() => row.get("nam")).toThrow('Did you mean "name"?');
    expect(await people.limit(0).first()).toBeUndefined();
  });

  it("refuse to fold two columns of one name into an object", async () => {
    const row = (await people.select("age", "age").first())!;
    expect(() => row.toJSON()).toThrow("fits several columns");
  });

  it("give an Arrow table, with its columns even when it has no rows", async () => {
    expect([...(await people.toArrow()).getChild("name")!]).toEqual(["Ada", "Ben", "Cy", null]);
    expect((await people.limit(0).toArrow()).schema.names).toEqual(["name", "age", "score"]);
  });
});
