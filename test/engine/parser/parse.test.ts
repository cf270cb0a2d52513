import { describe, expect, test } from "vitest";
import { parseDataType, parseExpression, parseSchema } from "../../../src/engine/parser/parse.js";
import { sparkTypeName } from "../../../src/engine/types/type-name.js";

describe("types", () => {
  test.each([
    ["array<array<long>>", "ARRAY<ARRAY<BIGINT>>"],
    ["map<varchar(3), dec>", "MAP<STRING, DECIMAL(10,0)>"],
    ["struct<a:int, `b c` numeric(5, 2)>", "STRUCT<a: INT, `b c`: DECIMAL(5,2)>"],
    ["interval hour to second", "INTERVAL DAY TO SECOND"],
  ])("%s", (text, name) => expect(sparkTypeName(parseDataType(text))).toBe(name));

  test("a schema is a list of columns or a type", () => {
    expect(parseSchema("date date NOT NULL COMMENT 'x'")).toEqual({
      kind: "struct",
      fields: [{ name: "date", type: { kind: "date" }, nullable: false }],
    });
    expect(sparkTypeName(parseSchema("array<int>"))).toBe("ARRAY<INT>");
  });
});

test.each([
  ["'open", "PARSE_SYNTAX_ERROR"],
  ["1 /* open", "UNCLOSED_BRACKETED_COMMENT"],
  ["128Y", "INVALID_NUMERIC_LITERAL_RANGE"],
  ["9".repeat(39), "DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION"],
  ["X'zz'", "INVALID_TYPED_LITERAL"],
  ["INTERVAL '1 24' DAY TO HOUR", "INVALID_INTERVAL_FORMAT"],
  ["d + INTERVAL 1 MONTH 2 DAYS", "INVALID_INTERVAL_FORMAT"],
  ["CAST(1 AS integr)", "UNSUPPORTED_DATATYPE"],
])("%s is refused", (text, errorClass) => {
  expect(() => parseExpression(text)).toThrow(expect.objectContaining({ errorClass }));
});

test.each([
  ["parentheses", "(".repeat(20_000) + "1" + ")".repeat(20_000)],
  ["NOT", "NOT ".repeat(20_000) + "a"],
  ["signs", "- ".repeat(20_000) + "a"],
  ["sums", "a + ".repeat(20_000) + "a"],
  ["CASE", "CASE WHEN a THEN ".repeat(20_000)],
  ["subscripts", "a[".repeat(20_000)],
  ["casts", "a" + "::int".repeat(20_000)],
  ["types", "a::" + "array<".repeat(20_000)],
])("deep %s are refused", (_, text) => {
  expect(() => parseExpression(text)).toThrow(/nests more than 400 deep/);
});
