import { describe, expect, test } from "vitest";
import { AnalysisError, SchemaError } from "../../../src/engine/errors/errors.js";
import { arrayOf, mapOf, structOf, types } from "../../../src/engine/types/data-type.js";
import { TypeInference, typeOfValue } from "../../../src/engine/types/infer-type.js";
import { DayTimeInterval, YearMonthInterval } from "../../../src/engine/types/interval.js";
import { DenseVector } from "../../../src/engine/types/vector.js";

const field = (name, type, nullable = true) => ({ name, type, nullable });
const dense = (size) => new DenseVector(new Float64Array(size));

function typeOfColumn(values) {
  const inference = new TypeInference();
  for (const value of values) inference.add(value);
  return inference.type;
}

describe("typeOfValue", () => {
  test.each([
    [null, types.null],
    [-(2 ** 31), types.integer],
    [2 ** 31, types.long],
    [2 ** 53, types.double],
    [NaN, types.double],
    [1n, types.bigint],
    [new Date(0), types.timestamp],
    [Uint8Array.of(1), types.binary],
    [new DayTimeInterval(1n), types.dayTimeInterval],
    [new YearMonthInterval(1), types.yearMonthInterval],
    [dense(2), { kind: "vector", size: 2 }],
    [[], arrayOf(types.null, false)],
    [[2 ** 40, 1], arrayOf(types.long, false)],
    [[1, null, 0.5], arrayOf(types.double, true)],
    [new Map([["a", true]]), mapOf(types.string, types.boolean, false)],
    [{ a: 1 }, structOf([field("a", types.integer, false)])],
  ])("of %o", (value, type) => {
    expect(typeOfValue(value)).toEqual(type);
  });

  test("refuses a value that contains itself", () => {
    const cycle = [];
    cycle.push(cycle);
    expect(() => typeOfValue(cycle)).toThrow(/contains itself/);
  });

  const refused = [() => 1, Symbol(), new Set(), 2n ** 63n, new Date(NaN), [1, "a"]];
  test.each(refused.map((value) => [value]))("refuses %o", (value) => {
    expect(() => typeOfValue(value)).toThrow(AnalysisError);
  });
});

describe("TypeInference", () => {
  test.each([
    [[], types.null],
    [[null, 1, undefined], types.long],
    [[1, 0.5, 2], types.double],
    [[1, 2n], types.bigint],
    [[dense(1), dense(2)], { kind: "vector" }],
    [[[], [1]], arrayOf(types.long, true)],
    [
      [{ a: 1 }, { b: "x", a: 0.5 }],
      structOf([field("a", types.double), field("b", types.string)]),
    ],
  ])("of %o", (values, type) => {
    expect(typeOfColumn(values)).toEqual(type);
  });

  test("names both types of a clash", () => {
    expect(() => typeOfColumn([{ a: 1 }, { a: "x" }])).toThrow(SchemaError);
    expect(() => typeOfColumn([0.5, 1n])).toThrow(/double and bigint/);
  });
});
