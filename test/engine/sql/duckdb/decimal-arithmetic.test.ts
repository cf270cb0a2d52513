import fc from "fast-check";
import { expect, test } from "vitest";
import * as results from "../../../../src/engine/functions/decimal-results.js";
import { call, cast, column } from "../../../../src/engine/plan/expression.js";
import { decimalOf, types } from "../../../../src/engine/types/data-type.js";
import { table, useEvaluator } from "../../../support/evaluate.js";

const { values } = useEvaluator();
const runs = { seed: 1, numRuns: Number(process.env.PROPERTY_RUNS ?? 12), endOnFailure: true };

const ten = (exponent) => 10n ** BigInt(exponent);
const abs = (n) => (n < 0n ? -n : n);

function text(unscaled, { scale }) {
  const digits = String(abs(unscaled)).padStart(scale + 1, "0");
  const point = digits.length - scale;
  return `${unscaled < 0n ? "-" : ""}${digits.slice(0, point)}${scale ? "." : ""}${digits.slice(point)}`;
}

/** An exact fraction, rounded half up to a type, or null if it does not fit. */
function rounded([top, bottom], type) {
  const size = (2n * abs(top) * ten(type.scale) + abs(bottom)) / (2n * abs(bottom));
  return size < ten(type.precision) ? text(top < 0n === bottom < 0n ? size : -size, type) : null;
}

const decimalType = fc
  .oneof(fc.integer({ min: 1, max: 38 }), fc.constantFrom(18, 19, 37, 38))
  .chain((precision) => fc.nat(precision).map((scale) => decimalOf(precision, scale)));

const unscaled = ({ precision }) =>
  fc
    .tuple(fc.boolean(), fc.integer({ min: 1, max: precision }))
    .chain(([negative, digits]) =>
      fc
        .oneof(
          fc.bigInt(1n, ten(digits) - 1n),
          fc.constantFrom(ten(digits) - 1n, 5n * ten(digits - 1)),
        )
        .map((size) => (negative ? -size : size)),
    );

const operands = fc
  .tuple(decimalType, decimalType)
  .chain(([a, b]) =>
    fc
      .array(fc.tuple(unscaled(a), unscaled(b)), { minLength: 40, maxLength: 40 })
      .map((pairs) => ({ a, b, pairs })),
  );

// Each model takes two numerators over one denominator.
test.each([
  ["+", results.sumType, (x, y, unit) => [x + y, unit]],
  ["-", results.sumType, (x, y, unit) => [x - y, unit]],
  ["*", results.productType, (x, y, unit) => [x * y, unit * unit]],
  ["/", results.quotientType, (x, y) => [x, y]],
  ["%", results.remainderType, (x, y, unit) => [x % y, unit]],
])("a %s b is the exact result rounded once, or an overflow", (symbol, typeOf, model) =>
  fc.assert(
    fc.asyncProperty(operands, async ({ a, b, pairs }) => {
      const answer = ([x, y]) =>
        rounded(model(x * ten(b.scale), y * ten(a.scale), ten(a.scale + b.scale)), typeOf(a, b));
      const run = (rows) =>
        values(
          call(symbol, column("a"), column("b")),
          table({ a: [a, rows.map(([x]) => text(x, a))], b: [b, rows.map(([, y]) => text(y, b))] }),
        );
      const fitting = pairs.filter((pair) => answer(pair) !== null);
      expect(await run(fitting)).toEqual(fitting.map(answer));
      const beyond = pairs.find((pair) => answer(pair) === null);
      if (beyond) await expect(run([beyond])).rejects.toThrow(/too large for decimal/);
    }),
    runs,
  ),
);

test("casts of decimals round once", () =>
  fc.assert(
    fc.asyncProperty(operands, async ({ a, b, pairs }) => {
      const texts = pairs.map(([x]) => text(x, a));
      const expected = pairs.map(([x]) => rounded([x, ten(a.scale)], b));
      const scientific = pairs.map(([x]) => `${x}e-${a.scale}`);
      const input = table({
        a: [a, texts],
        s: [types.string, texts],
        e: [types.string, scientific],
      });
      for (const name of ["a", "s", "e"]) {
        expect(await values(cast(column(name), b, "try"), input)).toEqual(expected);
      }
      expect(await values(cast(column("a"), types.double), input)).toEqual(texts.map(Number));
      expect(await values(cast(column("a"), types.string), input)).toEqual(texts);
    }),
    runs,
  ));
