import { expect, test } from "vitest";
import { unifyTerms } from "../../../src/engine/functions/unify.js";
import { constant } from "../../../src/engine/plan/term.js";
import { arrayOf, decimalOf, types } from "../../../src/engine/types/data-type.js";

const columnOf = (type) => ({
  kind: "attribute",
  args: [],
  id: 1,
  name: "x",
  type,
  nullable: false,
});
const guess = (value, type) => ({ ...constant(value, type), guessed: true });
const [midnight, noon] = [new Date("2024-01-01"), new Date("2024-01-01T12:00Z")];
const vector = (size) => ({ kind: "vector", size });

test.each([
  ["a decimal's text", decimalOf(5, 2), guess("-0.125", types.string), decimalOf(6, 3)],
  ["other text", decimalOf(5, 2), guess("1e3", types.string), types.double],
  ["a string that is no guess", decimalOf(5, 2), constant("1", types.string), types.double],
  ["midnight beside a date", types.date, guess(midnight, types.timestamp), types.date],
  ["noon beside a date", types.date, guess(noon, types.timestamp), types.timestamp],
  [
    "a Date beside a local time",
    types.timestampNtz,
    guess(noon, types.timestamp),
    types.timestampNtz,
  ],
  ["a bigint beside a long", types.long, columnOf(types.bigint), types.bigint],
  ["a long beside a bigint", types.bigint, columnOf(types.long), types.bigint],
  ["vectors of one size", vector(2), columnOf(vector(2)), vector(2)],
  ["vectors of two sizes", vector(2), columnOf(vector(3)), { kind: "vector" }],
  [
    "nulls in one array",
    arrayOf(types.byte, false),
    columnOf(arrayOf(types.byte, true)),
    arrayOf(types.byte, true),
  ],
])("%s", (_, type, term, expected) => {
  expect(unifyTerms([columnOf(type), term])).toEqual(expected);
});
