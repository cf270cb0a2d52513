import { f } from "typedset";
import { describe, expect, test, vi } from "vitest";
import { sessionForFile } from "../../support/session.js";

const session = await sessionForFile();
session.range(5).createOrReplaceTempView("numbers");

const first = async (frame) => (await frame.collect()).map((row) => row.get(0));
const ask = (text, params?) => first(session.sql(text, { params }));
const upTo = (length) => Array.from({ length }, (_, i) => i);

describe("parameters", () => {
  test("stay values", async () => {
    const text = "'; DROP TABLE numbers; -- :a ? \\";
    expect(await ask("SELECT :a || ':a'", { a: text })).toEqual([`${text}:a`]);
    expect(await ask("SELECT id - ? FROM numbers ORDER BY id LIMIT ?", [10, 2])).toEqual([-10, -9]);
  });

  test("must all be given, and all be used", async () => {
    await expect(ask("SELECT :constructor", {})).rejects.toThrow(/:constructor has no value/);
    await expect(ask("SELECT ?, ?", [1])).rejects.toThrow(/number 2 has no value/);
    await expect(ask("SELECT :a", { a: 1, b: 2 })).rejects.toThrow(/":b".*does not use/);
  });
});

describe("errors", () => {
  test.each([
    ["SELECT id,\n  FROM numbers", "line 2, column 3:\n  FROM numbers\n  ^"],
    ["SELECT abs(idd)\nFROM numbers", "line 1, column 12:\nSELECT abs(idd)\n           ^"],
    ["SELECT 1 FROM nombers", "line 1, column 15:\nSELECT 1 FROM nombers\n              ^"],
    ["SELECT (SELECT abz(1))", "line 1, column 16:\nSELECT (SELECT abz(1))\n               ^"],
  ])("of %j wait for an action, and point at the place", async (text, place) => {
    const frame = session.sql(text);
    const error = await frame.collect().catch((error) => error);
    expect(error._tag).toBe("AnalysisError");
    expect(error.message.split("\nAt ").slice(1)).toEqual([place]);
  });

  test.each([
    ["CREATE TABLE t (a INT)", "CREATE"],
    ["WITH a AS (SELECT 1) INSERT INTO t TABLE a", "INSERT"],
    ["SELECT * FROM numbers TABLESAMPLE (1 ROWS)", "TABLESAMPLE"],
    ["WITH RECURSIVE a AS (SELECT 1) TABLE a", "RECURSIVE"],
    ["SELECT * FROM numbers, LATERAL (SELECT id)", "LATERAL"],
    ["SELECT java_method('a', 'b')", "java_method"],
  ])("%s is unsupported", async (text, name) => {
    const refusal = { _tag: "UnsupportedError", message: expect.stringContaining(name) };
    await expect(ask(text)).rejects.toMatchObject(refusal);
  });
});

describe("size", () => {
  test("long lists and chains run", async () => {
    const many = upTo(1000).map((i) => i + 3);
    const where = (test) => ask(`SELECT count(*) FROM numbers WHERE ${test}`);
    expect(await where(many.map((i) => `id = ${i}`).join(" OR "))).toEqual([2]);
    expect(await where(many.map((i) => `id <> ${i}`).join(" AND "))).toEqual([3]);
    expect(await where(`id IN (${many.join()})`)).toEqual([2]);
    expect(await ask(`SELECT max(col1) FROM VALUES ${many.join()}`)).toEqual([1002]);
  });

  test("deep queries run up to the limit, and are refused past it", async () => {
    const nested = (depth) => "SELECT * FROM (".repeat(depth) + "SELECT 7" + ")".repeat(depth);
    expect(await ask(nested(90))).toEqual([7]);
    await expect(ask(nested(150))).rejects.toThrow(/nests more than/);
  });

  test("a correlated subquery survives stages", async () => {
    const steps = upTo(30).map((i) => `t${i + 1} AS (SELECT DISTINCT id FROM t${i})`);
    const text = `WITH t0 AS (TABLE numbers), ${steps.join()}
      SELECT (SELECT count(*) FROM t30 WHERE id < n.id) FROM t29 n ORDER BY id`;
    expect(await ask(text)).toEqual(upTo(5));
  });
});

test("a view is read when sql is called, also by a subquery alone", async () => {
  session.createDataFrame([{ n: 1 }]).createOrReplaceTempView("changing");
  const frame = session.sql("SELECT (SELECT n FROM changing)");
  session.createDataFrame([{ n: 2 }]).createOrReplaceTempView("changing");
  expect(await first(frame)).toEqual([1]);
});

test("explain shows a subquery's plan", async () => {
  const write = vi.spyOn(console, "log").mockReturnValue();
  await session
    .sql("SELECT 1 FROM numbers n WHERE EXISTS (SELECT 1 FROM range(9) WHERE id > n.id)")
    .explain();
  const text = write.mock.calls.join();
  write.mockRestore();
  expect(text).toMatch(/Subquery filter, exists.*Range 5.*Range 9/s);
});

test("selectExpr and f.expr", async () => {
  const frame = session.range(4).toDF().filter(f.expr("id % 2 = 1"));
  const rows = await frame.selectExpr("*", "posexplode(array(id * 2)) AS (i, twice)").collect();
  expect(rows.map((row) => [row.get("id"), row.get("i"), row.get("twice")])).toEqual([
    [1, 0, 2],
    [3, 0, 6],
  ]);
});
