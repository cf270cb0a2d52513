import { rmSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { emitDeclarations, tsc, writeProgram } from "./compiled.js";

let folder: string;
beforeAll(async () => {
  folder = await emitDeclarations();
});
afterAll(() => rmSync(folder, { recursive: true }));

const times = (count: number, make: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => make(i));

const wide = `
import { type Dataset, f, type Session } from "typedset";
import { z } from "zod";
declare const session: Session;
const wide = session.read.csv("wide.csv", { schema: z.object({
  ${times(76, (i) => `c${i}: z.number(),`).join(" ")}
  medianIncome: z.number(), age: z.int32(), city: z.string().optional(), role: z.enum(["admin", "guest"]),
}) });
`;

/** Each step adds a column, and reads the one before it. */
const growing = (steps: number) =>
  times(
    steps,
    (i) => `.withColumn("x${i + 1}", (c) => c.${i === 0 ? "age" : `x${i}`}.add(c.c${i % 76}))`,
  ).join("\n");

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
  test("checks chains of 200 steps on 80 columns, and a generic helper", async ({ expect }) => {
    const source = `${wide}
      const grown: Dataset<{ x200: number }> = wide${growing(200)}.select("x200");
      const varied: Dataset<{ r39: number; city: string | null }> = wide${mixed(200)}.select("r39", "city");
      const inMonths = <T extends { age: number }>(table: Dataset<T>) =>
        table.filter((c) => c.age.gt(0)).withColumn("months", (c) => c.age.mul(12)).orderBy("months");
      const helped: Dataset<{ months: number; c0: number }> = inMonths(wide).select("months", "c0");
      // @ts-expect-error The chain has not decayed to any.
      grown.select("x199");`;
    const config = writeProgram(folder, compiler, source);
    expect(await tsc(compiler, "-p", config)).toEqual({ ok: true, output: "" });
  });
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
    ["wide.select((c) => ({ top: f.max(c.age) }))", "top: An aggregate belongs in agg()."],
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
    [
      'wide.toDF().as(z.object({ a: z.string().default("") }))',
      "a: zod's default has no column type.",
    ],
  ];
  let program: ts.Program;
  let instantiations: number;
  const fileOf = (name: string) => program.getSourceFile(join(folder, `${name}.ts`))!;

  beforeAll(() => {
    writeProgram(folder, "chain", `${wide}wide${growing(100)}.collect();`);
    writeProgram(folder, "mistakes", `${wide}${mistakes.map(([code]) => code).join(";\n")}`);
    const hover =
      'wide.select("age", "city").withColumn("old", (c) => c.age.gt(60)).rename({ city: "town" }).dropna()';
    const path = writeProgram(folder, "hover", `${wide}${hover};`);
    const { options } = ts.parseJsonConfigFileContent(
      ts.readConfigFile(path, ts.sys.readFile).config,
      ts.sys,
      folder,
    );
    program = ts.createProgram(
      ["chain", "mistakes", "hover"].map((name) => join(folder, `${name}.ts`)),
      options,
    );
    expect(program.getSemanticDiagnostics(fileOf("chain"))).toEqual([]);
    instantiations = program.getInstantiationCount();
  });

  test("100 steps on 80 columns cost at most 500,000 instantiations", () => {
    expect(instantiations).toBeLessThanOrEqual(500_000);
  });

  test("a hover shows a flat row", () => {
    const checker = program.getTypeChecker();
    const { expression } = fileOf("hover").statements.at(-1) as ts.ExpressionStatement;
    const [, columns] =
      /^Dataset<\{ (.*); \}>$/.exec(checker.typeToString(checker.getTypeAtLocation(expression))) ??
      [];
    expect(columns?.split("; ").sort()).toEqual(["age: number", "old: boolean", "town: string"]);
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
