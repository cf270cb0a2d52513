import { Session } from "typedset";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { hasRepeatableOrder } from "../../../src/engine/plan/row-order.js";
import { sessionForFile, tuples } from "../../support/session.js";

const session = await sessionForFile({ config: { "spark.sql.shuffle.partitions": 4 } });

describe("temp views", () => {
  test("are found in any letter case, as a DataFrame or a Dataset", async () => {
    session.range(2).createOrReplaceTempView("Numbers");
    expect(await tuples(session.table("`NUMBERS`").select("ID"))).toEqual([[0], [1]]);
    const typed = (id) => session.table("numbers", { schema: z.object({ id }) }).collect();
    expect(await typed(z.bigint())).toEqual([{ id: 0n }, { id: 1n }]);
    await expect(typed(z.int().min(1))).rejects.toMatchObject({ _tag: "SchemaError" });
  });

  test("can be replaced by a query on themselves, and dropped", async () => {
    session.range(5).createOrReplaceTempView("`a.b`");
    const before = session.table("`a.b`");
    before.limit(2).createOrReplaceTempView("`A.B`");
    expect(await session.table("`a.b`").count()).toBe(2);
    expect(session.catalog.dropTempView("`a.b`")).toBe(true);
    expect(session.catalog.dropTempView("`a.b`")).toBe(false);
    await expect(session.table("`a.b`").count()).rejects.toThrow(/no table or view/);
    expect(await before.count()).toBe(5);
  });

  test("that are missing fail at the action, with advice", async () => {
    const early = session.table("people");
    session.range(1).createOrReplaceTempView("people");
    await expect(session.table("peple").count()).rejects.toMatchObject({
      _tag: "AnalysisError",
      errorClass: "TABLE_OR_VIEW_NOT_FOUND",
      message: 'There is no table or view "peple". Did you mean "people"?',
    });
    await expect(early.count()).rejects.toThrow(/create it before/);
    await expect(session.table("sales.orders").count()).rejects.toThrow(/embedded engine has only/);
  });

  test.each(["", "a b", "a.", "`a", "``", "a.b", undefined])("cannot be named %j", (name) => {
    expect(() => session.range(1).createOrReplaceTempView(name)).toThrow(
      expect.objectContaining({ _tag: "AnalysisError" }),
    );
  });

  test("keep their rows' order, which a catalog table does not promise", () => {
    session.range(1).createOrReplaceTempView("ordered");
    expect(hasRepeatableOrder(session.table("ordered")["~frame"].plan)).toBe(true);
    expect(hasRepeatableOrder(session.table("sales.orders")["~frame"].plan)).toBe(false);
  });

  test("refuse a misspelt option", () => {
    expect(() => session.table("a", { shema: 1 })).toThrow(/Did you mean "schema"/);
  });
});

test.each([
  [{ remote: true }, /remote must be/],
  [{ config: new Map() }, /config must be an object/],
  [{ config: { key: null } }, /"key" in config/],
  [{ allowClientChecks: "yes" }, /true or false/],
])("Session.open refuses %j", async (options, message) => {
  await expect(Session.open(options)).rejects.toThrow(message);
});
