import fc from "fast-check";
import { expect, test } from "vitest";
import { cast, column, literal } from "../../../../src/engine/plan/expression.js";
import {
  arrayOf,
  decimalOf,
  mapOf,
  structOf,
  types,
} from "../../../../src/engine/types/data-type.js";
import { DayTimeInterval, YearMonthInterval } from "../../../../src/engine/types/interval.js";
import { DenseVector, SparseVector } from "../../../../src/engine/types/vector.js";
import { table, useEvaluator } from "../../../support/evaluate.js";

const { values } = useEvaluator();
const field = (name, type) => ({ name, type, nullable: true });
const doubles = fc.sample(fc.noBias(fc.double()), { seed: 1, numRuns: 300 });

test.each([
  [types.double, [-0, NaN, -Infinity, Number.MIN_VALUE, Number.MAX_VALUE, ...doubles]],
  [types.float, [Math.fround(0.1), -0, Infinity]],
  [types.bigint, [-(2n ** 63n), 2n ** 63n - 1n]],
  [types.string, ["", "'; --", "\\", "a\0b", "😀", "\u00000\u0000"]],
  [types.binary, [new Uint8Array(), Uint8Array.of(0, 92, 255)]],
  [types.date, [new Date("1969-12-31"), new Date("-000044-03-15")]],
  [types.timestamp, [new Date(-1), new Date("2024-02-29T01:02:03.456Z")]],
  [types.timestampNtz, [new Date(1)]],
  [types.dayTimeInterval, [new DayTimeInterval(-5n)]],
  [types.yearMonthInterval, [new YearMonthInterval(14)]],
  [decimalOf(38, 2), [`-${"9".repeat(36)}.99`]],
  [mapOf(types.string, types.integer, true), [new Map(), new Map([["k", null]])]],
  [structOf([field("a", types.byte), field("A", types.boolean)]), [{ a: -128, A: null }]],
  [
    { kind: "vector" },
    [
      new DenseVector(Float64Array.of(1, 2)),
      new SparseVector(3, Int32Array.of(2), Float64Array.of(5)),
    ],
  ],
])("literals of %j come back unchanged", async (type, items) => {
  const all = [...items, null];
  expect(await values(literal(all, arrayOf(type, true)))).toEqual([all]);
});

test("a double's text has its shortest digits, and reads back as the same double", async () => {
  const powersOfTwo = Array.from({ length: 2097 }, (_, i) => -(2 ** (i - 1073)));
  const finite = [...doubles.filter(Number.isFinite), ...powersOfTwo];
  const input = table({ x: [types.double, finite] });
  const asText = cast(column("x"), types.string);
  const digits = (text) => text.replace(/e.*|\D/gi, "").replace(/^0+|0+$/g, "");
  expect((await values(asText, input)).map(digits)).toEqual(finite.map((x) => digits(String(x))));
  expect(await values(cast(asText, types.double), input)).toEqual(finite);
});
