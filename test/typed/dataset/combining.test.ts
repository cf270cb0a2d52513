import { DayTimeInterval, f, Session, t } from "typedset";
import { afterAll, describe, expect, test } from "vitest";
import { z } from "zod";

const session = await Session.open();
afterAll(() => session.stop());

const staff = session.createDataset(
  z.object({ id: z.int32(), name: z.string(), boss: z.int32().nullable(), pay: z.int32() }),
  [
    { id: 1, name: "Ada", boss: null, pay: 30 },
    { id: 2, name: "Ben", boss: 1, pay: 20 },
    { id: 3, name: "Cy", boss: 1, pay: 10 },
  ],
);

const nullables = async (table) =>
  (await table.schema()).filter((field) => field.nullable).map((field) => field.name);

describe("joins", () => {
  test("a table meets itself", async () => {
    const bosses = staff.join(staff, { on: (l, r) => l.boss.eq(r.id), how: "left", suffix: "2" });
    expect(await bosses.orderBy("id").select("name", "name2").collect()).toEqual([
      { name: "Ada", name2: null },
      { name: "Ben", name2: "Ada" },
      { name: "Cy", name2: "Ada" },
    ]);
    expect(await nullables(bosses)).toEqual(["boss", "id2", "name2", "boss2", "pay2"]);
    expect(await staff.crossJoin(staff, { suffix: "2" }).count()).toBe(9);
  });

  test("number keys of different widths meet", async () => {
    const halves = session.createDataset(z.object({ id: z.number() }), [{ id: 1 }, { id: 1.5 }]);
    const ids = staff.join(halves, { on: "id", how: "full" }).select("id").orderBy("id");
    expect((await ids.collect()).map(({ id }) => id)).toEqual([1, 1.5, 2, 3]);
    expect(await nullables(ids)).toEqual([]);
    expect(await staff.select("id").intersect(halves).collect()).toEqual([{ id: 1 }]);
  });

  test("a date meets a timestamp", async () => {
    const [midnight, noon] = [new Date("2024-03-01T00:00Z"), new Date("2024-03-01T12:00Z")];
    const days = session.createDataset(z.object({ at: t.date() }), [{ at: midnight }]);
    const times = session.createDataset(z.object({ at: z.date() }), [
      { at: midnight },
      { at: noon },
    ]);
    expect(await days.join(times, { on: "at" }).collect()).toEqual([{ at: midnight }]);
    expect(await times.except(days).collect()).toEqual([{ at: noon }]);
    expect(await days.union(times).distinct().count()).toBe(2);
  });

  test("names that differ in letter case are two columns", async () => {
    const shouted = staff.select((c) => ({ id: c.id, NAME: c.pay }));
    const row = await staff.join(shouted, { on: "id" }).orderBy("id").first();
    expect(row).toMatchObject({ name: "Ada", NAME: 30 });
  });
});

describe("structs with their fields in another order", () => {
  const xy = z.object({ x: z.int32(), y: z.int32() });
  const yx = z.object({ y: z.int32(), x: z.int32() });
  const [near, far] = [
    { x: 1, y: 2 },
    { x: 2, y: 1 },
  ];
  const left = session.createDataset(z.object({ p: xy }), [{ p: near }]);
  const right = session.createDataset(z.object({ p: yx.nullable() }), [
    { p: near },
    { p: far },
    { p: null },
  ]);

  test("match by name in set operations and joins", async () => {
    const united = (await left.union(right).orderBy("p").collect()).map(({ p }) => p);
    expect(united).toEqual([null, near, near, far]);
    expect(await right.dropna().except(left).collect()).toEqual([{ p: far }]);
    expect(await right.join(left, { on: "p" }).collect()).toEqual([{ p: near }]);
    expect(await left.join(right, { on: "p", how: "full" }).count()).toBe(3);
  });

  test("match by name in expressions", async () => {
    const rows = right
      .crossJoin(left, { suffix: "2" })
      .orderBy("p")
      .select((c) => ({
        same: c.p.eq(c.p2),
        either: f.coalesce(c.p, c.p2),
        chosen: f.when(c.p.isNull(), c.p2).otherwise(c.p),
      }));
    expect(await rows.collect()).toEqual([
      { same: null, either: near, chosen: near },
      { same: false, either: far, chosen: far },
      { same: true, either: near, chosen: near },
    ]);
    expect(
      await right
        .fillna({ p: far })
        .filter((c) => c.p.eq(far))
        .count(),
    ).toBe(2);
  });

  test("match by name inside arrays and maps", async () => {
    const holding = (point) => z.map(z.string(), z.array(point.nullable())).nullable();
    const [a, b] = [new Map([["k", [near, null]]]), new Map([["k", [far, null]]])];
    const table = session.createDataset(z.object({ a: holding(xy), b: holding(yx) }), [
      { a, b },
      { a: null, b: null },
    ]);
    const rows = await table.unpivot({ ids: [] }).dropna("value").orderBy("variable").collect();
    expect(rows.map(({ value }) => value)).toEqual([a, b]);
  });
});

describe("nulls in the schema are those of the row type", () => {
  test("except keeps the left's, at any depth", async () => {
    const lists = (element, rows) => session.createDataset(z.object({ l: z.array(element) }), rows);
    const rest = lists(z.int32(), [{ l: [1] }, { l: [2] }]).except(
      lists(z.int32().nullable(), [{ l: [1] }, { l: [null] }]),
    );
    expect((await rest.schema())[0].type).toMatchObject({ containsNull: false });
    expect(await rest.collect()).toEqual([{ l: [2] }]);
  });

  test("windows", async () => {
    const table = staff.select((c) => ({
      running: f.sum(c.pay).over({ orderBy: c.id }),
      ones: f.sum(f.lit(1)).over(),
      before: f.sum(c.pay).over({ orderBy: c.id, rowsBetween: [-2, -1] }),
      boss: f.max(c.boss).over(),
      last: f.lag(c.pay).over({ orderBy: c.id }),
      lastOrZero: f.lag(c.pay, 1, 0).over({ orderBy: c.id }),
    }));
    expect(await nullables(table)).toEqual(["before", "boss", "last"]);
    expect(await table.orderBy("running").first()).toEqual({
      running: 30,
      ones: 3,
      before: null,
      boss: 1,
      last: null,
      lastOrZero: 0,
    });
  });

  test("subtotals", async () => {
    const table = staff.rollup("id").agg((c) => ({
      pay: f.sum(c.pay),
      next: c.id.add(1),
      top: f.max(c.id),
      level: f.grouping(c.id),
      groups: f.sum(f.count()).over(),
    }));
    expect(await nullables(table)).toEqual(["id", "next", "top"]);
    expect(await table.filter((c) => c.level.eq(1)).collect()).toEqual([
      { id: null, pay: 60, next: null, top: 3, level: 1, groups: 6 },
    ]);
  });

  test("pivot and replace", async () => {
    const cells = staff
      .replace({ name: [["Ada", null]], pay: [[10, 10.5]] })
      .groupBy("boss")
      .pivot("name", ["Cy", null])
      .agg((c) => ({ n: f.count(), pay: f.sum(c.pay) }));
    expect(await cells.orderBy("boss").collect()).toEqual([
      { boss: null, Cy_n: null, Cy_pay: null, null_n: 1, null_pay: 30 },
      { boss: 1, Cy_n: 1, Cy_pay: 10.5, null_n: null, null_pay: null },
    ]);
  });
});

describe("ranges", () => {
  test("an offset may be too large for the key's own type", async () => {
    const counts = staff.select((c) => ({
      byte: f.count().over({ orderBy: c.id.cast("byte"), rangeBetween: [-1e10, 1000] }),
      decimal: f.count().over({ orderBy: c.id.cast("decimal(2,1)"), rangeBetween: [-500, 500] }),
    }));
    expect(await counts.distinct().collect()).toEqual([{ byte: 3, decimal: 3 }]);
  });

  test("a day follows the session's clocks", async () => {
    const oslo = await Session.open({ timeZone: "Europe/Oslo" });
    try {
      // Clocks went back between the two, which are 25 hours apart and both at noon.
      const noons = ["2024-10-26T10:00Z", "2024-10-27T11:00Z"].map((at) => ({ at: new Date(at) }));
      const dayBefore = new DayTimeInterval(-86_400_000_000n);
      const rows = await oslo
        .createDataset(z.object({ at: z.date() }), noons)
        .withColumn("n", (c) => f.count().over({ orderBy: c.at, rangeBetween: [dayBefore, 0] }))
        .orderBy("at")
        .collect();
      expect(rows.map(({ n }) => n)).toEqual([1, 2]);
    } finally {
      await oslo.stop();
    }
  });
});

test("the row-keeping verbs chain", async () => {
  const table = staff
    .union(staff)
    .repartition(2, "id")
    .sample(1)
    .exceptAll(staff)
    .intersectAll(staff)
    .dropDuplicates("id")
    .transform((each) => each.orderBy("id").offset(1));
  expect((await table.collect()).map(({ name }) => name)).toEqual(["Ben", "Cy"]);
  expect((await staff.summary("max").first()).get("PAY")).toBe("30");
});
