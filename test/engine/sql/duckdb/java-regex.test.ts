import { expect, test } from "vitest";
import { AnalysisError, UnsupportedError } from "../../../../src/engine/errors/errors.js";
import { call, column } from "../../../../src/engine/plan/expression.js";
import { translateRegex } from "../../../../src/engine/sql/duckdb/java-regex.js";
import { types } from "../../../../src/engine/types/data-type.js";
import { table, useEvaluator } from "../../../support/evaluate.js";

const { values } = useEvaluator();
const texts = table({ s: [types.string, ["a,b"]] });

test.each([
  ["a(?=b)", "lookahead"],
  ["(?<!a)b", "lookbehind"],
  ["(a)\\1", "back-reference"],
  ["a++", "possessive"],
  ["(?>a)", "atomic"],
  ["[a-z&&[^b]]", "class inside a class"],
  ["(?x)a b", "flag x"],
  ["a{1001}", "1000 repetitions"],
  ["\\p{javaLowerCase}", "javaLowerCase"],
  ["a\\B", "has \\B"],
])("%s is refused by name", (pattern, what) => {
  expect(() => translateRegex(pattern)).toThrow(UnsupportedError);
  expect(() => translateRegex(pattern)).toThrow(what);
});

test.each(["(", "a)", "[a", "*", "a{2,1}", "a{", "[z-a]", "\\", "\\y"])(
  "%s is not valid",
  (pattern) => {
    expect(() => translateRegex(pattern)).toThrow(AnalysisError);
  },
);

test("split refuses a pattern that it cannot check beforehand", () =>
  expect(values(call("split", column("s"), column("s")), texts)).rejects.toThrow(/string literal/));
