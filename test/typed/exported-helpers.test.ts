import { cpSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { emitDeclarations, tsc } from "./compiled.js";

const folder = await emitDeclarations();
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const steps = [
  'select("age")',
  "select((c) => ({ years: c.age }))",
  'withColumn("months", (c) => c.age.mul(12))',
  'drop("age")',
  'cast({ age: "string" })',
  'dropna("city")',
  'fillna({ city: "none" })',
  "replace({ age: [[0, 1]] })",
  "union(people)",
  'join(ages, { on: "age", how: "left", suffix: "_r" })',
  'groupBy("city").agg((c) => ({ oldest: f.max(c.age) }))',
  'groupBy("city").pivot("age", [1, 2])',
  'rollup("city").count()',
  'unpivot({ ids: ["city"], values: ["age"] })',
  "filterRows((person) => person.age > 1)",
  'toDF().rollup("city")',
];

/** What only a batch table has. */
const batchSteps = ["write", "rdd", "cache()"];

const Person = "{ age: number; city: string | null }";

const library = `import { type Dataset, f, type Mode } from "typedset";
declare const ages: Dataset<{ age: number; band: string }>;
const bands = ages.drop("age");
declare const teams: Dataset<{ id: number; bands: (typeof bands)["~row"][] }>;
export const nested = teams.drop("id");
${[...steps, ...batchSteps]
  .map(
    (step, i) =>
      `export const step${i} = <T extends ${Person}>(people: Dataset<T>) => people.${step};`,
  )
  .join("\n")}
${steps
  .map(
    (step, i) =>
      `export const either${i} = <T extends ${Person}, M extends Mode>(people: Dataset<T, M>) => people.${step};`,
  )
  .join("\n")}
`;

const user = `import type { Dataset } from "typedset";
import { either2, nested, step2 } from "./out/library.js";
declare const people: Dataset<{ age: number; city: null | string }>;
export const typed: Dataset<{ age: number; city: null | string; months: number }> = step2(people);
// @ts-expect-error -- the row is known, and has no such column
step2(people).select("years");
// @ts-expect-error -- a row inside a row is spelt out too, with no \`any\`
export const band: number = nested["~row"].bands[0]!.band;
declare const arriving: Dataset<{ age: number; city: null }, "stream">;
export const streamed: Dataset<{ age: number; city: null; months: number }, "stream"> = either2(arriving);
`;

test("a library can emit declarations for helpers that are generic over the row and the mode", async () => {
  // Only for an installed package does the compiler keep to the entries of `exports`.
  const installed = join(folder, "node_modules/typedset");
  cpSync(join(folder, "dist"), join(installed, "dist"), { recursive: true });
  cpSync(new URL("../../package.json", import.meta.url), join(installed, "package.json"));
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');

  for (const [name, source] of Object.entries({ library, user })) {
    const config = join(folder, `${name}.json`);
    const compilerOptions = {
      noEmit: false,
      declaration: true,
      outDir: "out",
      rootDir: ".",
      paths: {},
    };
    const settings = { extends: "../../tsconfig.json", compilerOptions, include: [`${name}.ts`] };
    writeFileSync(join(folder, `${name}.ts`), source);
    writeFileSync(config, JSON.stringify(settings));
    expect(await tsc("typescript-7", "-p", config)).toEqual({ ok: true, output: "" });
  }
}, 60_000);
