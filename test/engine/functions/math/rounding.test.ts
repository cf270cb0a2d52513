import fc from "fast-check";
import { f } from "typedset";
import { expect, test } from "vitest";
import { z } from "zod";
import { sessionForFile } from "../../../support/session.js";

const session = await sessionForFile();

/** Rounds the digits that a double prints as, in exact arithmetic. */
function rounded(x: number, scale: number, toEven: boolean) {
  const [mantissa, exponent] = Math.abs(x).toExponential().split("e");
  const digits = mantissa.replace(".", "");
  const dropped = digits.length - 1 - Number(exponent) - scale;
  if (dropped <= 0) return x + 0;
  const unit = 10n ** BigInt(dropped);
  const [kept, twice] = [BigInt(digits) / unit, (BigInt(digits) % unit) * 2n];
  const up = twice > unit || (twice === unit && !(toEven && kept % 2n === 0n));
  return Math.sign(x) * Number(`${kept + BigInt(up)}e${-scale}`) + 0;
}

test.for([-30, -3, 0, 2, 9, 22, 40])(
  "doubles round to %i places as their digits do",
  async (scale) => {
    const half = fc
      .tuple(fc.bigInt(-(10n ** 17n), 10n ** 17n), fc.integer({ min: 1, max: 18 }))
      .map(([digits, length]) => Number(`${String(digits).slice(0, length + 1)}5e${-scale - 1}`));
    const nearHalf = fc
      .tuple(half, fc.constantFrom(-1, 1))
      .map(([x, way]) => x * (1 + way * 2 ** -52));
    const anything = fc.double({ noNaN: true, noDefaultInfinity: true });
    const values = fc.sample(fc.oneof(half, nearHalf, anything), { seed: 1, numRuns: 3000 });

    const actual = await session
      .createDataset(
        z.object({ x: z.number() }),
        values.map((x) => ({ x })),
      )
      .select((c) => ({ x: c.x, up: f.round(c.x, scale), even: f.bround(c.x, scale) }))
      .collect();
    expect(actual).toEqual(
      values.map((x) => ({ x, up: rounded(x, scale, false), even: rounded(x, scale, true) })),
    );
  },
);
