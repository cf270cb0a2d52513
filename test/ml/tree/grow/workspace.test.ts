import { expect, it } from "vitest";
import { Workspace } from "../../../../src/ml/tree/grow/workspace.js";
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
  const workspace = new Workspace(growthOf(bins, width, FIVE, 2), 5, 1);
  const histogramOf = (span: { from: number; to: number }) => [
    ...new Census(workspace, FIVE, workspace.histograms[0]!)
      .add(span)
      .finish(tally(workspace, span).sums),
  ];

  workspace.gather({ order, draws: undefined }, order);
  expect(histogramOf({ from: 0, to: 5 })).toEqual(range(5).flatMap(() => [3, 3200, 2, 2102]));
  workspace.load({ from: 2100, to: 2102 });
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
  const workspace = new Workspace(growthOf(bins, 5, FIVE, size), rows.length, 1);
  workspace.load({ from: 0, to: rows.length });
  workspace.order.set(rows);

  const goesLeft = new Uint8Array(size).fill(1, 0, size - 4);
  const [left] = partition(workspace, { from: 0, to: rows.length }, { feature: 3, goesLeft });
  const lefts = rows.filter((row) => binAt(row, 3) < size - 4);
  expect([...workspace.order]).toEqual([...new Set([...lefts, ...rows])]);

  const { sums } = tally(workspace, left);
  expect([...sums]).toEqual([lefts.length, lefts.reduce((sum, row) => sum + row)]);
  const expected = new Float64Array(2 * 5 * size);
  for (const row of lefts) {
    for (const feature of FIVE) {
      expected[2 * (feature * size + binAt(row, feature))]! += 1;
      expected[2 * (feature * size + binAt(row, feature)) + 1]! += row;
    }
  }
  const histogram = new Census(workspace, FIVE, workspace.histograms[0]!).add(left).finish(sums);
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
  const workspace = new Workspace(growth, 4, 1);
  const order = Int32Array.of(1, 2, 4, 5);
  workspace.gather({ order, draws: Uint8Array.of(0, 3, 1, 0, 2, 1) }, order);

  const all = { from: 0, to: 4 };
  const { sums } = tally(workspace, all);
  expect([...sums]).toEqual([8, 2, 9.5, 7]);
  const histogram = new Census(workspace, data.splittable, workspace.histograms[0]!)
    .add(all)
    .finish(sums);
  expect([...histogram]).toEqual([0, 2, 8, 3, 8, 0, 1.5, 4]);
  partition(workspace, all, { feature: 0, goesLeft: Uint8Array.of(1, 0) });
  expect([...workspace.order]).toEqual([1, 2, 0, 3]);
});

it("works at addresses beyond 2 GiB", () => {
  // Only the last feature is summed up, so the histogram's memory is hardly touched.
  const [slots, last] = [2 ** 27 + 2, Int32Array.of(1)];
  const data = {
    bins: Uint8Array.of(0, 1, 0, 0, 0, 1),
    width: 2,
    offsets: Int32Array.of(0, slots - 2),
    sizes: Int32Array.of(slots - 2, 2),
    ceilings: { length: slots },
    splittable: Int32Array.of(0, 1),
  };
  const growth = { data, targets: Float64Array.of(1, 2, 4), numClasses: 0, stride: 2 } as Growth;
  const workspace = new Workspace(growth, 3, 1);
  const all = { from: 0, to: 3 };
  workspace.load(all);
  workspace.wasm.enumerate(workspace.at(0), workspace.at(3));
  expect(workspace.bins.byteOffset).toBeGreaterThan(2 ** 31);

  const { sums } = tally(workspace, all);
  const histogram = new Census(workspace, last, workspace.histograms[0]!).add(all).finish(sums);
  expect([...sums, ...histogram.subarray(-4)]).toEqual([3, 7, 1, 2, 2, 5]);
  partition(workspace, all, { feature: 1, goesLeft: Uint8Array.of(1, 0) });
  expect([...workspace.order]).toEqual([1, 0, 2]);
});

it("finds the logistic gradient of margins far from 0", () => {
  const given = [-1e9, -400, -30, -0.25, 0, 3, 340, 400, 1e9];
  const growth = growthOf(new Uint8Array(5 * given.length), 5, FIVE, 2);
  const { margins, targets, wasm } = new Workspace(growth, given.length, 0);
  margins.set(given);
  for (const label of [-1, 1]) {
    wasm.descendLogistic(targets.fill(label).byteOffset, margins.byteOffset, given.length);
    given.forEach((margin, row) => {
      const expected = (4 * label) / (1 + Math.exp(2 * label * margin));
      expect(Math.abs(targets[row]! - expected)).toBeLessThan(1e-14 * Math.abs(expected) + 1e-300);
    });
  }
});
