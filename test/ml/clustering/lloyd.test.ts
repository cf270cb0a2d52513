import { expect, it } from "vitest";
import { searchCenters } from "../../../src/ml/clustering/center-search.js";
import { assignKernel, moveKernel, outcomeKernel } from "../../../src/ml/clustering/lloyd.js";
import { emptyCenters, gatherRows, placeCenter } from "../../../src/ml/clustering/points.js";
import { emptyTally, meanOf, Transfers } from "../../../src/ml/clustering/tally.js";
import type { Block } from "../../../src/ml/numerics/block.js";
import { randomFor } from "../../../src/ml/numerics/random.js";

const denseBlock = (points: number[][], weights: number[], first = 0): Block => ({
  first,
  rows: points.length,
  width: points[0]!.length,
  values: Float64Array.from(points[0]!.flatMap((_, j) => points.map((point) => point[j]!))),
  sparse: undefined,
  labels: new Float64Array(),
  weights: Float64Array.from(weights),
});

const total = (values: number[]) => values.reduce((sum, value) => sum + value, 0);

it.each([
  [9, 1, 0],
  [1003, 21, 0],
  [301, 3, 1e9],
  [19, 1100, 0],
])("follows Lloyd's steps on %i rows of %i features about %d", (rows, width, offset) => {
  const random = randomFor(rows);
  // Whole numbers have exact sums, and often tie.
  const points = Array.from({ length: rows }, () =>
    Array.from({ length: width }, () => offset + Math.floor(9 * random())),
  );
  const weights = points.map((_, row) => row % 3);
  const head = denseBlock(points.slice(0, -2), weights.slice(0, -2));
  const tail = gatherRows([denseBlock(points.slice(-2), [])], [0, 1]);
  const blocks = [
    head,
    { ...tail, first: rows - 2, weights: Float64Array.from(weights.slice(-2)) },
  ];
  let expected = points.slice(0, 5);
  const centers = emptyCenters(5, width);
  expected.forEach((_, row) => placeCenter(head, row, centers, row));
  const [owners, leads] = [new Int32Array(rows).fill(7), new Float64Array(rows).fill(99)];
  const tally = emptyTally(5, width);
  const distancesOf = (point: number[]) =>
    expected.map((center) => total(point.map((x, j) => (x - center[j]!) ** 2)));

  let moves: Float64Array | undefined;
  for (let step = 0; step < 8; step++) {
    const distances = points.map(distancesOf);
    const nearest = distances.map((each) => each.indexOf(Math.min(...each)));
    const { sizes, cost } = outcomeKernel.run({ blocks, centers });
    expect([...sizes]).toEqual(expected.map((_, i) => nearest.filter((own) => own === i).length));
    expect(cost).toBeCloseTo(total(distances.map((each, i) => weights[i]! * Math.min(...each))), 5);

    assignKernel.run({ blocks, centers, moves, owners, leads, tally });
    moves = moveKernel.run({ centers, tallies: [tally], cosine: false });
    expected = expected.map((center, index) => {
      const shares = weights.map((weight, row) => (nearest[row] === index ? weight : 0));
      if (total(shares) === 0) return center;
      return center.map((_, j) => total(points.map((p, i) => shares[i]! * p[j]!)) / total(shares));
    });
    expect([...owners]).toEqual(nearest);
    expect([...centers.values]).toEqual(expected.flat());
  }
});

it.each(["dense", "sparse"])("keeps a cluster's digits when a large %s row leaves", (layout) => {
  const dense = denseBlock([[0.25], [1e30], [1], [5]], [1, 1e20, 2, 0]);
  const block =
    layout === "dense" ? dense : { ...gatherRows([dense], [0, 1, 2, 3]), weights: dense.weights };
  const [tally, mean] = [emptyTally(1, 1), new Float64Array(1)];
  const transfer = (sign: 1 | -1, ...rows: number[]) => {
    for (const found of searchCenters(block, emptyCenters(1, 1), Int32Array.from(rows))) {
      const transfers = new Transfers(tally, block, found);
      found.rows.forEach((_, place) => transfers.note(place, 0, sign));
      transfers.settle();
    }
  };
  transfer(1, 0, 1, 2, 3);
  transfer(-1, 1);
  expect([meanOf([tally], 0, mean), mean[0]]).toEqual([true, 0.75]);
  transfer(-1, 0, 2);
  expect(meanOf([tally], 0, mean)).toBe(false);
});
