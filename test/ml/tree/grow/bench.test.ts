import { expect, it } from "vitest";
import { Bench } from "../../../../src/ml/tree/grow/bench.js";
import type { Growth } from "../../../../src/ml/tree/grow/growth.js";
import { Census } from "../../../../src/ml/tree/grow/histogram.js";
import { partition } from "../../../../src/ml/tree/grow/partition.js";
import { tally } from "../../../../src/ml/tree/grow/totals.js";

const range = (length: number) => Array.from({ length }, (_, i) => i);

/** Its first features have `size` bins each, and each row's target is its index. */
function growthOf(bins: Growth["data"]["bins"], width: number, features: Int32Array, size: number) {
  const data = {
    bins,
    width,
    offsets: features.map((feature) => size * feature),
    ceilings: new Float64Array(size * features.length),
    splittable: features,
  };
  const targets = Float64Array.from(range(bins.length / width));
  return { data, targets, numClasses: 0, stride: 2 } as Growth;
}

const FIVE = Int32Array.from(range(5));

it("sums up rows whose bins lie beyond the reach of 32 bits", () => {
  // Memory that is never touched costs nothing.
  const [width, order] = [2 ** 20, Int32Array.of(1, 400, 700, 2100, 2101)];
  const bins = new Uint8Array(2102 * width);
  for (const row of order) bins.fill(row % 2, row * width, row * width + 5);
  const bench = new Bench(growthOf(bins, width, FIVE, 2), 5, 1);
  const histogramOf = (span: { from: number; to: number }) => [
    ...new Census(bench, FIVE, bench.histograms[0]!).add(span).finish(tally(bench, span).sums),
  ];

  bench.gather({ order, draws: undefined }, order);
  expect(histogramOf({ from: 0, to: 5 })).toEqual(range(5).flatMap(() => [3, 3200, 2, 2102]));
  bench.load({ from: 2100, to: 2102 });
  expect(histogramOf({ from: 0, to: 2 })).toEqual(range(5).flatMap(() => [1, 2100, 1, 2101]));
});

it.for([
  [Uint8Array, 256],
  [Uint16Array, 700],
  [Uint32Array, 70_000],
] as const)("divides and sums up bins of %o", ([kind, size]) => {
  const rows = range(515);
  const binAt = (row: number, feature: number) => size - 1 - ((row * (feature + 1)) % 11);
  const bins = new kind(rows.flatMap((row) => range(5).map((feature) => binAt(row, feature))));
  const bench = new Bench(growthOf(bins, 5, FIVE, size), rows.length, 1);
  bench.load({ from: 0, to: rows.length });
  bench.order.set(rows);

  const goesLeft = new Uint8Array(size).fill(1, 0, size - 4);
  const [left] = partition(bench, { from: 0, to: rows.length }, { feature: 3, goesLeft });
  const lefts = rows.filter((row) => binAt(row, 3) < size - 4);
  expect([...bench.order]).toEqual([...new Set([...lefts, ...rows])]);

  const { sums } = tally(bench, left);
  expect([...sums]).toEqual([lefts.length, lefts.reduce((sum, row) => sum + row)]);
  const expected = new Float64Array(2 * 5 * size);
  for (const row of lefts) {
    for (const feature of FIVE) {
      expected[2 * (feature * size + binAt(row, feature))]! += 1;
      expected[2 * (feature * size + binAt(row, feature)) + 1]! += row;
    }
  }
  const histogram = new Census(bench, FIVE, bench.histograms[0]!).add(left).finish(sums);
  expect(histogram.findIndex((sum, at) => sum !== expected[at])).toBe(-1);
});

it("gathers sparse rows with their weights and draws", () => {
  // The odd rows store the bin 1 for the only feature.
  const data = {
    bins: Uint8Array.of(1, 1, 1),
    sparse: { starts: Int32Array.of(0, 0, 1, 1, 2, 2, 3), indices: new Int32Array(3) },
    width: 1,
    offsets: Int32Array.of(0),
    sizes: Int32Array.of(2),
    zeroBins: Int32Array.of(0),
    ceilings: new Float64Array(2),
    splittable: Int32Array.of(0),
    weights: Float64Array.of(9, 0.5, 2, 9, 4, 8),
  };
  const targets = Float64Array.of(0, 2, 1, 0, 2, 0);
  const growth = { data, targets, numClasses: 3, stride: 4, bootstrap: true } as unknown as Growth;
  const bench = new Bench(growth, 4, 1);
  const order = Int32Array.of(1, 2, 4, 5);
  bench.gather({ order, draws: Uint8Array.of(0, 3, 1, 0, 2, 1) }, order);

  const all = { from: 0, to: 4 };
  const { sums } = tally(bench, all);
  expect([...sums]).toEqual([8, 2, 9.5, 7]);
  const histogram = new Census(bench, data.splittable, bench.histograms[0]!).add(all).finish(sums);
  expect([...histogram]).toEqual([0, 2, 8, 3, 8, 0, 1.5, 4]);
  partition(bench, all, { feature: 0, goesLeft: Uint8Array.of(1, 0) });
  expect([...bench.order]).toEqual([1, 2, 0, 3]);
});
