import { rmSync } from "node:fs";
import { join } from "node:path";
import { f } from "typedset";
import ts from "typescript";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { countInstantiations, growing, MOST_INSTANTIATIONS, wideTable } from "../../bench/types.js";
import { emitDeclarations, tsc, writeProgram } from "../typed/compiled.js";

let folder: string;
beforeAll(async () => {
  folder = await emitDeclarations();
});
afterAll(() => rmSync(folder, { recursive: true }));

const times = (count: number, make: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => make(i));

const wide = `${wideTable}
declare const towns: Dataset<{ city: string; age: Date; streets: Map<string, number> }>;
declare const visits: Dataset<{ city: string; time: Date }, "stream">;
`;

/** Ten tables of twelve columns, each joined to the one before it, by name and by condition. */
const tenTables = `
${times(10, (i) => `declare const t${i}: Dataset<{ k${i}: number; k${i + 1}: number; ${times(10, (j) => `v${i}_${j}: string`).join("; ")} }>;`).join("\n")}
const joined = t0${times(9, (i) =>
  i % 3 === 2
    ? `.join(t${i + 1}, { on: (l, r) => l.k${i + 1}.eq(r.k${i + 1}), suffix: "r" })`
    : `.join(t${i + 1}, { on: "k${i + 1}", how: "left" })`,
).join("\n")};
`;

const mixed = (steps: number) =>
  times(
    steps / 5,
    (i) => `
    .withColumns((c) => ({ a${i}: c.age.mul(2), b${i}: f.coalesce(c.city, f.lit("none")) }))
    .filter((c) => c.a${i}.gt(c.c${i}))
    .rename({ a${i}: "r${i}" })
    .drop("b${i}")
    .orderBy((c) => c.r${i}.desc())`,
  ).join("");

describe.concurrent.each(["typescript-5.9", "typescript", "typescript-7"])("%s", (compiler) => {
  test("checks chains of 200 steps on 80 columns, a ten-table join and a generic helper", async ({
    expect,
  }) => {
    const source = `${wide}
      const grown: Dataset<{ x200: number }> = wide${growing(200)}.select("x200");
      const varied: Dataset<{ r39: number; city: string | null }> = wide${mixed(200)}.select("r39", "city");
      const inMonths = <T extends { age: number }>(table: Dataset<T>) =>
        table.filter((c) => c.age.gt(0)).withColumn("months", (c) => c.age.mul(12)).orderBy("months");
      const helped: Dataset<{ months: number; c0: number }> = inMonths(wide).select("months", "c0");
      ${tenTables}
      const ends: Dataset<{ v0_0: string; v8_0: string | null; k9r: number }> = joined.select("v0_0", "v8_0", "k9r");
      // @ts-expect-error The chain has not decayed to any.
      grown.select("x199");`;
    const config = writeProgram(folder, compiler, source);
    expect(await tsc(compiler, "-p", config)).toEqual({ ok: true, output: "" });
  });
});

test.each([
  ["that each add a column", growing(100)],
  ["of five kinds", mixed(100)],
])("100 steps %s, on 80 columns, cost under 200,000 instantiations", (_, steps) => {
  expect(countInstantiations(join(folder, "dist"), steps)).toBeLessThan(MOST_INSTANTIATIONS);
});

test("`f` declares exactly the functions that it has", async () => {
  const source = `import type { f } from "typedset";
    export const names: Record<keyof typeof f, 0> = { ${Object.keys(f).join(": 0, ")}: 0 };`;
  const config = writeProgram(folder, "names", source);
  expect(await tsc("typescript-7", "-p", config)).toEqual({ ok: true, output: "" });
});

describe("what a user sees", () => {
  const mistakes = [
    ['wide.select("medianIncom")', "No column named 'medianIncom'. Did you mean 'medianIncome'?"],
    ['wide.select("age", "MedianIncome")', "Did you mean 'medianIncome'?"],
    ['wide.drop("meidanIncome")', "Did you mean 'medianIncome'?"],
    ['wide.groupBy("citty")', "Did you mean 'city'?"],
    ['wide.orderBy("rule")', "Did you mean 'role'?"],
    ['wide.fillna({ cty: "x" })', "Did you mean 'city'?"],
    ['wide.dropna("salary")', "No column named 'salary'."],
    ["wide.filter((c) => c.medianIncom.gt(1))", "Did you mean 'medianIncome'?"],
    ['wide.select("age", "age")', "Column 'age' is named twice."],
    ["wide.drop(String(1))", "For others, use toDF()."],
    ['wide.rename({ age: "city" })', "Column 'city' already exists."],
    ["wide.filter((c) => c.age)", "A filter must be a boolean column."],
    ["wide.filter((c) => f.max(c.age).gt(1))", "A filter cannot hold an aggregate."],
    ["wide.select((c) => ({ top: f.max(c.age) }))", "top: An aggregate belongs in agg()"],
    ["wide.agg((c) => ({ top: f.max(f.sum(c.age)) }))", "An aggregate cannot be inside another."],
    [
      'wide.groupBy("city").agg((c) => ({ a: c.age }))',
      "must be a group key or inside an aggregate",
    ],
    ['wide.groupBy("city").agg(() => ({ city: f.count() }))', "already the name of a group key"],
    ["wide.filter((c) => c.city.eq(null))", "For null, use isNull()."],
    ['wide.filter((c) => c.role.eq("owner"))', "a value that this column can hold"],
    ['wide.withColumn("x", (c) => c.city.mul(2))', "Arithmetic needs a numeric column."],
    [
      'wide.withColumn("x", (c) => c.age.cast("date"))',
      "This number column cannot be cast to date.",
    ],
    ['wide.withColumn("x", () => f.length("city"))', "f.lit() for a constant, or toDF()."],
    ['wide.drop("age").select("age")', "No column named 'age'."],
    ['wide.rename({ age: "years" }).orderBy("age")', "No column named 'age'."],
    ["wide.agg((c) => ({ x: f.sum(c.age).add(c.age) }))", "A column must be inside an aggregate"],
    ['wide.withColumn("x", () => f.rank())', "A window function needs a window"],
    [
      'wide.withColumn("x", (c) => f.rank().over({ partitionBy: c.age }))',
      "needs a window with orderBy.",
    ],
    [
      'wide.withColumn("x", (c) => f.rank().over({ orderBy: c.age, rowsBetween: [0, 1] }))',
      "takes no frame.",
    ],
    [
      'wide.withColumn("x", () => f.count().over({ rowsBetween: [2, 0] }))',
      "The frame starts after it ends.",
    ],
    [
      'wide.withColumn("x", (c) => f.count().over({ orderBy: c.city, rangeBetween: [-1, 0] }))',
      "needs a numeric sort key.",
    ],
    [
      'wide.withColumn("x", (c) => f.lag(c.age, 1, "none").over({ orderBy: c.age }))',
      "The default must be of the column's type.",
    ],
    [
      "wide.filter((c) => f.rank().over({ orderBy: c.age }).eq(1))",
      "A filter cannot hold a window.",
    ],
    ["wide.orderBy((c) => f.sum(c.age).over())", "An order cannot hold a window."],
    [
      "wide.agg((c) => ({ x: f.max(f.sum(c.age).over()) }))",
      "A window cannot be inside an aggregate",
    ],
    ['wide.groupBy("city").agg(() => ({ x: f.groupingId() }))', "belong in rollup() or cube()."],
    [
      'wide.rollup("city").agg((c) => ({ x: f.grouping(c.age) }))',
      "takes a key of rollup() or cube().",
    ],
    ['wide.join(towns, { on: "city" })', "Both sides have a column 'age'."],
    ['wide.join(wide, { on: "age" })', "Both sides have a column"],
    ["wide.join(towns, { on: (l, r) => l.city.eq(r.city) })", "Pass a suffix, or rename one."],
    ["wide.crossJoin(towns)", "Pass a suffix, or rename one."],
    ['wide.join(towns, { on: ["city", "age"] })', "The key 'age' has different types"],
    [
      'wide.join(towns, { on: "citty", how: "semi" })',
      "On the left: No column named 'citty'. Did you mean 'city'?",
    ],
    ['wide.join(towns, { on: (l) => l.age, how: "semi" })', "must be a boolean column."],
    [
      'wide.join(towns, { on: "city", how: Date.now() ? "semi" : "anti" })',
      "how must be one string literal",
    ],
    ['towns.union(towns.drop("age"))', "Column 'age' is on one side only."],
    ['wide.select("age").except(towns.select("age"))', "Column 'age' has different types"],
    ["towns.distinct()", "Column 'streets' holds a map"],
    ['wide.replace({ age: [[1, "one"]] })', "a value of the column's type."],
    ['wide.groupBy("city").pivot("role", ["owner"])', "values that the column can hold."],
    ['towns.groupBy("age").pivot("city", ["age"]).count()', "two columns named 'age'."],
    ['wide.unpivot({ ids: ["role"] })', "must be of one type."],
    ['wide.unpivot({ ids: ["role"], values: ["agee"] })', "Did you mean 'age'?"],
    [
      'wide.toDF().as(z.object({ a: z.string().default("") }))',
      "a: zod's default has no column type.",
    ],
    ['wide.withColumn("x", (c) => f.window(c.age, "1 day"))', "type 'ColumnOf<Date |"],
    ['visits.agg((c) => ({ x: f.window(f.max(c.time), "1 day") }))', "the time of one row."],
    ["visits.collect()", "A stream has no end, so it has no actions. Start it with writeStream."],
    ['visits.write.csv("out")', "A stream is written with writeStream."],
    ["wide.writeStream.console()", "A batch table is written with write."],
    ["visits.rdd.count()", "A stream has no rdd."],
    ["visits.cache()", "A stream cannot be cached."],
    ["visits.randomSplit([1, 1])", "A stream cannot be sampled or split."],
    ['visits.withWatermark("city", "1 hour")', "Column 'city' is no timestamp"],
    ['visits.withWatermark("tme", "1 hour")', "Did you mean 'time'?"],
    ['visits.withColumn("n", () => f.count().over())', "A stream has no .over()."],
    ['visits.join(visits, { on: "city", how: "semi" })', "Two streams cannot be joined."],
    [
      'visits.join(wide, { on: "city", how: "full" })',
      "A full join cannot have a stream on its left.",
    ],
    ['towns.join(visits, { on: "city", how: "left" })', "joins as inner or right, not left."],
    ['visits.select("city").union(towns.select("city"))', "two streams or two batch tables"],
    ['visits.select("city").except(towns.select("city"))', "take no stream."],
    ['towns.select("city").except(visits.select("city"))', "take no stream."],
    [
      'visits.groupBy("city").flatMapGroups(z.object({ a: z.int() }), () => [])',
      "groups have no end.",
    ],
  ];
  let program: ts.Program;
  const fileOf = (name: string) => program.getSourceFile(join(folder, `${name}.ts`))!;

  beforeAll(() => {
    writeProgram(folder, "mistakes", `${wide}${mistakes.map(([code]) => code).join(";\n")}`);
    writeProgram(folder, "joins", `${wide}${tenTables}joined;`);
    const hover =
      'wide.select("age", "city").withColumn("old", (c) => c.age.gt(60)).rename({ city: "town" }).dropna()';
    const path = writeProgram(folder, "hover", `${wide}${hover};`);
    const { options } = ts.parseJsonConfigFileContent(
      ts.readConfigFile(path, ts.sys.readFile).config,
      ts.sys,
      folder,
    );
    program = ts.createProgram(
      ["mistakes", "hover", "joins"].map((name) => join(folder, `${name}.ts`)),
      options,
    );
  });

  test("a hover shows a flat row", () => {
    const checker = program.getTypeChecker();
    const { expression } = fileOf("hover").statements.at(-1) as ts.ExpressionStatement;
    const [, columns] =
      /^Dataset<\{ (.*); \}, "batch">$/.exec(
        checker.typeToString(checker.getTypeAtLocation(expression)),
      ) ?? [];
    expect(columns?.split("; ").sort()).toEqual(["age: number", "old: boolean", "town: string"]);
  });

  test("so does the hover of a ten-table join", () => {
    const checker = program.getTypeChecker();
    const { expression } = fileOf("joins").statements.at(-1) as ts.ExpressionStatement;
    const type = checker.getTypeAtLocation(expression);
    const text = checker.typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation);
    expect(text).toMatch(/^Dataset<\{ (\w+: (number|string)( \| null)?; ){114}\}, "batch">$/);
  });

  test.each(mistakes)("%s is refused in a short sentence", (code, sentence) => {
    const file = fileOf("mistakes");
    const start = file.text.indexOf(code);
    const messages = program
      .getSemanticDiagnostics(file)
      .filter((error) => error.start! >= start && error.start! < start + code.length)
      .map((error) => ts.flattenDiagnosticMessageText(error.messageText, "\n"));
    expect(messages).toHaveLength(1);
    const [headline] = messages[0]!.split("\n");
    expect(headline).toContain(sentence);
    expect(headline!.length).toBeLessThan(350);
  });
});
