import { expect, test } from "vitest";
import { AnalysisError } from "../../../src/engine/errors/errors.js";
import { arrayOf, decimalOf, structOf, types } from "../../../src/engine/types/data-type.js";
import { parseTypeName, sparkTypeName, typeName } from "../../../src/engine/types/type-name.js";

test.each(["integer", "bigint", "timestampNtz", "decimal(10,2)", "vector"])(
  "%s reads back",
  (name) => {
    expect(typeName(parseTypeName(name))).toBe(name);
  },
);

test("nested types are spelt out, with Spark's quoting of field names", () => {
  const type = structOf([{ name: "a`b", type: arrayOf(decimalOf(3, 1), true), nullable: true }]);
  expect(typeName(type)).toBe("struct<a`b:array<decimal(3,1)>>");
  expect(sparkTypeName(type)).toBe("STRUCT<`a``b`: ARRAY<DECIMAL(3,1)>>");
  expect(sparkTypeName(types.long)).toBe("BIGINT");
});

test.each([
  ["dubble", 'Did you mean "double"?'],
  ["INT", 'Did you mean "integer"?'],
  ["decimal", 'Did you mean "decimal(10,2)"?'],
  ["decimal(39,0)", "from 1 to 38"],
  ["decimal(2,3)", "at most the precision"],
  ["constructor", "Choose from"],
])("%s is refused with advice", (name, advice) => {
  expect(() => parseTypeName(name)).toThrow(AnalysisError);
  expect(() => parseTypeName(name)).toThrow(advice);
});
