import { expect, test } from "vitest";
import { allFunctions, findFunction } from "../../../src/engine/functions/catalogue.js";
import { alias, call, cast, column, literal } from "../../../src/engine/plan/expression.js";
import { arrayOf, decimalOf, mapOf, structOf, types } from "../../../src/engine/types/data-type.js";
import { DayTimeInterval, YearMonthInterval } from "../../../src/engine/types/interval.js";
import { DenseVector, SparseVector } from "../../../src/engine/types/vector.js";
import { range, table, useEvaluator } from "../../support/evaluate.js";

const { rows, values } = useEvaluator();
const int = (value) => literal(value, types.integer);
const id = column("id");

test("no two entries share a name", () => {
  for (const entry of allFunctions) expect(findFunction(entry.name)).toBe(entry);
});

// The texts are those of Spark's show().
test.each([
  [types.integer, null, "NULL"],
  [types.double, 1e10, "1.0E10"],
  [types.binary, Uint8Array.of(1, 171), "[01 AB]"],
  [decimalOf(20, 10), "0.0000000001", "0.0000000001"],
  [
    types.dayTimeInterval,
    new DayTimeInterval(-90_061_500_000n),
    "INTERVAL '-1 01:01:01.5' DAY TO SECOND",
  ],
  [types.yearMonthInterval, new YearMonthInterval(14), "INTERVAL '1-2' YEAR TO MONTH"],
  [arrayOf(types.binary, true), [null, new Uint8Array()], "[NULL, []]"],
  [mapOf(types.string, types.integer, true), new Map([["k", null]]), "{k -> NULL}"],
  [structOf([{ name: "n", type: types.integer, nullable: true }]), { n: null }, "{NULL}"],
  [{ kind: "vector" }, new DenseVector(Float64Array.of(1, 2)), "[1.0,2.0]"],
  [{ kind: "vector" }, new SparseVector(3, Int32Array.of(0), Float64Array.of(1)), "(3,[0],[1.0])"],
  [{ kind: "vector" }, new SparseVector(3, Int32Array.of(), Float64Array.of()), "(3,[],[])"],
])("to_pretty_string of %j", async (type, value, text) => {
  const input = table({ x: [type, [value, null]] });
  expect(await values(call("to_pretty_string", column("x")), input)).toEqual([text, "NULL"]);
});

test("explode gives a row for each element or entry, and none for null", async () => {
  const exploded = (type, items) =>
    rows({
      kind: "project",
      inputs: [table({ x: [type, items] })],
      columns: [call("explode", column("x"))],
    });
  expect(await exploded(arrayOf(types.integer, true), [[1, null], [], null])).toEqual([
    { col: 1 },
    { col: null },
  ]);
  const maps = [new Map([["k", 1]]), new Map(), null];
  expect(await exploded(mapOf(types.string, types.integer, true), maps)).toEqual([
    { key: "k", value: 1 },
  ]);
});

test("position_draw is uniform, repeats, and is unrelated between seeds and neighbours", async () => {
  const count = 20_000;
  const draw = (seed) => values(call("position_draw", int(seed)), range(count));
  const [first, again, other] = await Promise.all([draw(0), draw(0), draw(1)]);
  expect(again).toEqual(first);
  for (const partner of [other, [...first.slice(1), first[0]]]) {
    const cells = new Array(100).fill(0);
    first.forEach((x, i) => cells[Math.floor(x * 10) * 10 + Math.floor(partner[i] * 10)]++);
    const chiSquare = cells.reduce(
      (sum, seen) => sum + (seen - count / 100) ** 2 / (count / 100),
      0,
    );
    // The 0.999 quantile for 99 degrees of freedom.
    expect(chiSquare).toBeLessThan(148.2);
  }
});

test("a filter guards a later one against division by zero", async () => {
  const filter = (input, condition) => ({ kind: "filter", inputs: [input], condition });
  const divisor = call("%", id, int(2));
  const odd = filter(range(100_000), call("!=", divisor, int(0)));
  const kept = filter(odd, call("<", call("/", id, divisor), int(4)));
  expect(await values(id, kept)).toEqual([1, 3]);
});

test("aggregates that repeat their argument take a long one", async () => {
  const long = cast(cast(cast(id, types.double), types.string), decimalOf(10, 2));
  const columns = ["sum", "avg", "variance"].map((name) => alias(call(name, long), name));
  expect(await rows({ kind: "aggregate", inputs: [range(3)], keys: [], columns })).toEqual([
    { sum: "3.00", avg: "1.000000", variance: 1 },
  ]);
});

test("a failed cast names the value and the way out", () =>
  expect(values(cast(literal("1.5", types.string), types.integer))).rejects.toThrow(
    'The value "1.5" cannot be read as integer. Use tryCast',
  ));
