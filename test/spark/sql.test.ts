import { DayTimeInterval, f } from "typedset";
import { expect, test } from "vitest";
import { z } from "zod";
import { sessionForFile, tuples } from "../support/session.js";
import { sharedRemote } from "../support/spark-server.js";
import { uniqueName } from "./backend-witness.js";

const session = await sessionForFile({ remote: sharedRemote() });

test("syntax and functions that only Spark has work", async () => {
  session.range(4).createOrReplaceTempView("numbers");
  const query =
    "SELECT java_method('java.lang.Math', 'abs', -id) FROM numbers TABLESAMPLE (2 ROWS)";
  expect(await tuples(session.sql(query))).toEqual([["0"], ["1"]]);
});

test("a command runs at the first action, and only once", async () => {
  const table = uniqueName();
  session.range(3).createOrReplaceTempView("source");
  await session.sql(`CREATE TABLE ${table} (id BIGINT) USING parquet`).collect();
  const insert = session.sql(`INSERT INTO ${table} SELECT * FROM source`);
  expect(await session.table(table).count()).toBe(0);
  await Promise.all([insert.collect(), insert.count(), insert.schema()]);
  expect(await session.table(table).count()).toBe(3);
  await session.sql(`DROP TABLE ${table}`).collect();
});

test("parameters stay values", async () => {
  const values = [
    "'; DROP TABLE t; -- ${env:HOME} :x ?",
    1.5,
    7,
    null,
    true,
    new Date(86_400_001),
    [1, 2],
    new DayTimeInterval(5n),
  ];
  const query = `SELECT ${values.map(() => "?").join(", ")}`;
  expect(await tuples(session.sql(query, { params: values }))).toEqual([values]);
  expect(await tuples(session.sql("SELECT :a + 1", { params: { a: 1 } }))).toEqual([[2]]);
});

test("each query reads a view as it was, also when they run at once", async () => {
  const queries = [1, 2, 3].map((size) => {
    session.range(size).createOrReplaceTempView("changing");
    return session.sql("SELECT id FROM changing").agg(f.count());
  });
  expect(await Promise.all(queries.map(tuples))).toEqual([[[1]], [[2]], [[3]]]);
});

test("a view's checks hold inside a statement, and name their own column", async () => {
  session
    .createDataset(z.object({ a: z.int32().min(0) }), [{ a: 1 }])
    .createOrReplaceTempView("good");
  session
    .createDataset(z.object({ b: z.int32().max(0) }), [{ b: 5 }])
    .createOrReplaceTempView("bad");
  const joined = session
    .sql("SELECT * FROM good, bad")
    .as(z.object({ a: z.int32().max(9), b: z.int32() }));
  await expect(joined.collect()).rejects.toMatchObject({
    _tag: "SchemaError",
    column: "b",
    value: "5",
  });
});

test("a syntax error gives the line, the column and a caret", async () => {
  await expect(session.sql("SELECT 1,\n  FROM FROM t t t").collect()).rejects.toMatchObject({
    _tag: "AnalysisError",
    errorClass: "PARSE_SYNTAX_ERROR",
    message: expect.stringMatching(/line 2, column \d+[^]*FROM FROM t t t\n *\^/),
  });
});
