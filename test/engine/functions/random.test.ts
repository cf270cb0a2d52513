import { f } from "typedset";
import { expect, test } from "vitest";
import { sessionForFile } from "../../support/session.js";

const session = await sessionForFile();
const ROWS = 20_000;
const rows = session.range(ROWS);

const valuesOf = async (column) =>
  (await rows.select(() => ({ x: column })).collect()).map(({ x }) => x);

test.for([
  { name: "rand()", column: f.rand(), mean: 0.5, variance: 1 / 12, kurtosis: -1.2 },
  { name: "rand(7)", column: f.rand(7), mean: 0.5, variance: 1 / 12, kurtosis: -1.2 },
  { name: "randn()", column: f.randn(), mean: 0, variance: 1, kurtosis: 0 },
  { name: "randn(7)", column: f.randn(7), mean: 0, variance: 1, kurtosis: 0 },
])("$name has its distribution's moments", async ({ column, mean, variance, kurtosis }) => {
  const values = await valuesOf(column);
  const moment = (order) => values.reduce((sum, x) => sum + (x - mean) ** order, 0) / ROWS;
  // Each bound is seven standard errors or more.
  expect(Math.abs(moment(1))).toBeLessThan(0.05 * Math.sqrt(variance));
  expect(Math.abs(moment(2) / variance - 1)).toBeLessThan(0.07);
  expect(Math.abs(moment(4) / moment(2) ** 2 - 3 - kurtosis)).toBeLessThan(0.3);
});

test("a seed repeats its numbers, inside an expression too, and another seed does not", async () => {
  const first = await valuesOf(f.randn(1));
  expect(await valuesOf(f.abs(f.randn(1)))).toEqual(first.map(Math.abs));
  expect(await valuesOf(f.randn(2))).not.toContain(first[0]);
});

test("a function that reads its argument twice sees one draw", async () => {
  expect(new Set(await valuesOf(f.round(f.rand(), 0)))).toEqual(new Set([0, 1]));
  expect(await valuesOf(f.nullif(f.floor(f.rand().mul(2)), 1))).not.toContain(1);
});

test("ids grow with the position, and a later filter keeps them", async () => {
  const numbered = rows.withColumn("x", () => f.monotonicallyIncreasingId());
  const last = await numbered.filter((c) => c.id.gte(ROWS - 2)).collect();
  expect(last.map(({ x }) => x)).toEqual([ROWS - 2, ROWS - 1]);
});

test("each row gets a UUID of its own", async () => {
  const ids = await valuesOf(f.uuid());
  expect(new Set(ids).size).toBe(ROWS);
  expect(ids[0]).toMatch(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/);
});
