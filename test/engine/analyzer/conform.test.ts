import { SchemaError, t } from "typedset";
import { expect, it } from "vitest";
import { z } from "zod";
import { onCluster } from "../../conformance/outcomes.js";
import { scratchFiles } from "../../support/scratch-files.js";
import { sessionForFile } from "../../support/session.js";

const session = await sessionForFile({ allowClientChecks: true });
const write = scratchFiles();
const read = async (value: unknown, x: z.ZodType) =>
  (
    await session
      .createDataFrame([{ x: value }])
      .as(z.object({ x }) as never)
      .collect()
  ).map((row) => (row as { x: unknown }).x);

it.each([
  ["12", z.int32(), 12],
  [12, z.string(), "12"],
  [12, z.bigint(), 12n],
  [0.1, t.decimal(5, 2), "0.10"],
  ["1.500", t.decimal(5, 2), "1.50"],
  [new Date("2024-02-29"), t.date(), new Date("2024-02-29")],
  [{ b: 1, a: "x" }, z.object({ a: z.string(), b: z.int32() }), { a: "x", b: 1 }],
  [" 2024-02-29 00:00:00", t.date(), new Date("2024-02-29")],
  [null, z.string().nullable(), null],
])("converts %o", async (value, type, expected) => {
  expect(await read(value, type)).toEqual([expected]);
});

it.each([
  [1.5, z.int32()],
  [2 ** 31, z.int32()],
  ["1.5", z.int32()],
  ["abc", z.number()],
  [2n ** 53n + 1n, z.number()],
  [1.234, t.decimal(5, 2)],
  ["1.234", t.decimal(5, 2)],
  [1234, t.decimal(5, 2)],
  [new Date("2024-02-29T10:00Z"), t.date()],
  ["2024-02-29 10:00", t.date()],
  ["2024-02-29 garbage", t.date()],
  [null, z.string()],
  [[1, null], z.array(z.int32())],
])("refuses to lose anything of %o", async (value, type) => {
  await expect(read(value, type)).rejects.toMatchObject({ _tag: "SchemaError", column: "x" });
});

it("refuses a type that has no conversion, before it runs", async () => {
  await expect(read(true, z.number())).rejects.toThrow(
    "has type boolean, but the schema wants double",
  );
});

it("names the file, line, column and value, through a cast and in JavaScript too", async () => {
  const file = write('name,age\n"A\nda",36\nBen,-4\n');
  for (const age of [z.int32().min(0), z.int32().refine((n) => n >= 0)]) {
    const schema = z.object({ age });
    for (const table of [session.read.csv(file, { schema }), session.read.csv(file).as(schema)]) {
      const error = await table.collect().catch((thrown: unknown) => thrown);
      expect(error).toBeInstanceOf(SchemaError);
      expect(error).toMatchObject({ file, column: "age", value: "-4" });
      expect(error.line).toBe(onCluster ? undefined : 4);
    }
  }
});

it("does not check the columns that a query skips", async () => {
  const schema = z.object({ name: z.string(), age: z.int32().min(0) });
  const table = session.createDataset(schema, [
    { name: "Ada", age: 1 },
    { name: "Ben", age: -4 },
  ]);
  expect(await table.select("name").collect()).toEqual([{ name: "Ada" }, { name: "Ben" }]);
  await expect(table.cache().select("name").collect()).rejects.toMatchObject({
    row: 1,
    column: "age",
  });
});

it("keeps the microseconds of columns that pass by a refinement", async () => {
  const schema = z.object({ at: z.date(), mail: z.email() });
  const file = write("at,mail\n2024-01-01 00:00:00.123456,a@example.com\n");
  const table = session.read.csv(file, { schema }).cast({ at: "string" });
  expect(await table.collect()).toEqual([
    { at: "2024-01-01 00:00:00.123456", mail: "a@example.com" },
  ]);
});

it("finds no fault in a table of no rows, also where a join passes its checks on", async () => {
  const none = session.createDataset(z.object({ id: z.literal([1, 2]) }), []);
  const some = session.createDataset(z.object({ id: z.int32() }), [{ id: 1 }]);
  expect(await none.join(some, { on: "id", how: "semi" }).collect()).toEqual([]);
});
