import { rmSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { arrayOf, types } from "../../../src/engine/types/data-type.js";
import { emitDeclarations } from "../../typed/compiled.js";
import { difference } from "./answers.js";
import { compile } from "./compile.js";
import { firstMisfit } from "./misfits.js";

const only = (name, type, nullable = false) => [{ name, type, nullable }];

test("the compiler finds each kind of false claim", async () => {
  const folder = await emitDeclarations();
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const grade = { source: 'first.select("grade")', fields: only("grade", types.string) };
  const complaints = await compile(folder, [
    { ...grade, rows: [{ grade: "a" }] },
    { ...grade, rows: [{ grade: "z" }] },
    { ...grade, rows: [{ grade: null }] },
    { ...grade, fields: only("grade", types.string, true) },
    { ...grade, fields: only("grade", types.double) },
    { ...grade, fields: only("text", types.string) },
    { source: 'first.select("price")', fields: only("price", types.string) },
    { source: 'first.select("words")', fields: only("words", arrayOf(types.string, false)) },
    { source: 'first.select("nothing")' },
  ]);
  expect(complaints.map((each) => Object.keys(each).join())).toEqual([
    ...["", "values", "values"],
    ...["schema", "schema", "schema", "schema", "schema", "source"],
  ]);
});

test("a value outside its type is a misfit", () => {
  const fields = only("x", arrayOf(types.byte, false));
  expect(firstMisfit(fields, [{ x: [1] }])).toBeUndefined();
  for (const x of [null, undefined, 1, [null], [128], [0.5]]) {
    expect(firstMisfit(fields, [{ x }])).toBeDefined();
  }
});

test("answers are multisets, in which only floating numbers may be a little off", () => {
  const [doubles, texts] = [only("x", types.double), only("x", types.string)];
  const [exact, near] = [["0.3"], ["0.30000000000000004"]];
  expect(difference(doubles, [exact, [null]], [[null], near])).toBeUndefined();
  expect(difference(texts, [exact], [near])).toBeDefined();
  expect(difference(doubles, [exact], [["0.3001"]])).toBeDefined();
  expect(difference(doubles, [exact, exact], [exact])).toBeDefined();
});
