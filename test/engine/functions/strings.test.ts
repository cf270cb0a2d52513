// What Spark's recorded answers cannot show: the embedded engine's limits, and errors with no class.
import { expect, test } from "vitest";
import {
  AnalysisError,
  ExecutionError,
  UnsupportedError,
} from "../../../src/engine/errors/errors.js";
import { parseExpression } from "../../../src/engine/parser/parse.js";
import { types } from "../../../src/engine/types/data-type.js";
import { table, useEvaluator } from "../../support/evaluate.js";

const { values } = useEvaluator();
const evaluate = (sql, ...texts) =>
  values(parseExpression(sql), table({ s: [types.string, texts] }));

const manyLetters = String.fromCodePoint(...Array.from({ length: 127 }, (_, i) => 0x4e00 + i));

test.each([
  ["s RLIKE r'\\bcaf\\b'", "café", "\\b"],
  ["regexp_replace(s, 'a$', '')", "a\u2028", "match $"],
  ["regexp_count(s, '$')", "\x10\n", "match $"],
  ["split(s, 'x*')", "a😀", "empty match"],
  ["regexp_replace('a', 'a', s)", "$0", "replacement"],
  ["levenshtein(s, s)", manyLetters, "126"],
  ["url_decode(s)", "%ff", "UTF-8"],
  ["format_string('%.1s', s)", "😀", "U+FFFF"],
  ["sha2(s, 512)", "a", "256"],
])("%s refuses only a row that it cannot answer", async (sql, text, what) => {
  const error = await evaluate(sql, text).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(UnsupportedError);
  expect(error.message).toContain(what);
  if (!sql.startsWith("sha2")) expect(await evaluate(sql, "a", null)).toHaveLength(2);
});

test.each([
  "s RLIKE s",
  "encode(s, s)",
  "encode(s, 'UTF-16')",
  "format_number(1, '0%')",
  "format_string(s)",
  "format_string('%g', 1D)",
  "format_string('%s', DATE '2020-01-01')",
])("%s is refused whatever the rows", (sql) =>
  expect(evaluate(sql, "a")).rejects.toThrow(UnsupportedError),
);

test.each([
  ["format_string('%d', s)", "needs a whole number, but its value has type string"],
  ["format_string('%f', 1)", "needs a float or a double"],
  ["format_string('%s %s', s)", "has no value"],
  ["format_string('100%')", "write %%"],
  ["format_string('%-s', s)", "need a width"],
  ["regexp_extract(s, '(a')", "a group is not closed"],
])("%s says what is wrong", async (sql, why) => {
  const error = await evaluate(sql, "a").catch((thrown) => thrown);
  expect(error).toBeInstanceOf(AnalysisError);
  expect(error.message).toContain(why);
});

test.each(["Y", "YQ=", "YQ==YQ=="])("unbase64 fails on %s, as Spark does", (text) =>
  expect(evaluate("unbase64(s)", text)).rejects.toThrow(ExecutionError),
);

test("upper and lower follow JavaScript in the scripts with special cases", async () => {
  const letters = [0xc0, 0x1e00, 0x1f00, 0x380, 0x530, 0xfb00]
    .flatMap((first) => Array.from({ length: 192 }, (_, i) => String.fromCodePoint(first + i)))
    .map((letter) => `a${letter} ${letter}Σ`);
  expect(await evaluate("upper(s)", ...letters)).toEqual(letters.map((it) => it.toUpperCase()));
  expect(await evaluate("lower(s)", ...letters)).toEqual(letters.map((it) => it.toLowerCase()));
});
