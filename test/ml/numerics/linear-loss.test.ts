import { describe, expect, it } from "vitest";
import type { Block } from "../../../src/ml/numerics/block.js";
import { type Loss, lossKernel, outputsOf } from "../../../src/ml/numerics/linear-loss.js";
import { randomFor } from "../../../src/ml/numerics/random.js";

interface Row {
  x: number[];
  label: number;
  weight?: number;
}

function blockOf(rows: Row[], isSparse: boolean): Block {
  const width = rows[0].x.length;
  const byColumn = rows[0].x.flatMap((_, j) => rows.map(({ x }) => x[j]));
  return {
    first: 0,
    rows: rows.length,
    width,
    values: Float64Array.from(isSparse ? rows.flatMap(({ x }) => x) : byColumn),
    sparse: isSparse
      ? {
          starts: Int32Array.from({ length: rows.length + 1 }, (_, i) => i * width),
          indices: Int32Array.from(rows.flatMap(({ x }) => [...x.keys()])),
        }
      : undefined,
    labels: Float64Array.from(rows, ({ label }) => label),
    weights: "weight" in rows[0] ? Float64Array.from(rows, ({ weight }) => weight!) : undefined,
  };
}

function run(loss: Loss, rows: Row[], coefficients: number[], isSparse = false) {
  const gradient = new Float64Array(coefficients.length);
  const blocks = [blockOf(rows, isSparse)];
  const pass = { loss, blocks, coefficients: Float64Array.from(coefficients), gradient };
  return [lossKernel.run(pass), ...gradient];
}

/** A row's loss and its slope along each score, as the textbooks have them. */
function textbook(loss: Loss, scores: number[], label: number): number[] {
  if (loss.kind === "squared") {
    const error = scores[0] - (label - loss.offset) / loss.scale;
    return [error ** 2 / 2, error];
  }
  const odds = (loss.kind === "logistic" ? [0, ...scores] : scores).map(Math.exp);
  const chances = odds.map((each) => each / odds.reduce((a, b) => a + b));
  const slopes = chances.map((chance, k) => chance - Number(k === label));
  return [-Math.log(chances[label]), ...slopes.slice(-scores.length)];
}

function expected(loss: Loss, rows: Row[], coefficients: number[]): number[] {
  const outputs = outputsOf(loss);
  const totals = [0, ...coefficients.map(() => 0)];
  for (const { x, label, weight = 1 } of rows) {
    const terms = [...x, 1];
    const scores = Array.from({ length: outputs }, (_, k) =>
      terms.reduce((sum, term, j) => sum + term * coefficients[j * outputs + k], 0),
    );
    const [value, ...slopes] = textbook(loss, scores, label);
    totals[0] += weight * value;
    terms.forEach((term, j) =>
      slopes.forEach((slope, k) => (totals[1 + j * outputs + k] += weight * slope * term)),
    );
  }
  return totals;
}

const losses: Loss[] = [
  { kind: "logistic" },
  { kind: "softmax", classes: 3 },
  { kind: "squared", offset: 0.5, scale: 3 },
];

describe.each(losses)("the $kind loss", (loss) => {
  it.each([
    [1, 1],
    [7, 48],
    [9, 49],
    [16, 100],
    [1027, 3],
  ])("and its gradient are right for %i rows of width %i", (count, width) => {
    const random = randomFor(count, width);
    const numbers = (length: number) => Array.from({ length }, () => 2 * random() - 1);
    const outputs = outputsOf(loss);
    const coefficients = numbers((width + 1) * outputs);
    const plain = Array.from({ length: count }, (_, i) => ({
      x: numbers(width),
      label: i % Math.max(2, outputs),
    }));
    for (const rows of [plain, plain.map((row, i) => ({ ...row, weight: (i + 1) % 4 }))]) {
      const close = expected(loss, rows, coefficients).map((value) => expect.closeTo(value, 9));
      expect(run(loss, rows, coefficients)).toEqual(close);
      expect(run(loss, rows, coefficients, true)).toEqual(close);
    }
  });

  it("ignores a row without weight whose score overflows, but no other", () => {
    const coefficients = new Array<number>(2 * outputsOf(loss)).fill(4);
    const [usual, huge] = [0.5, 1e308].map((x) => ({ x: [x], label: 0, weight: 1 }));
    const alone = run(loss, [usual], coefficients);
    expect(run(loss, [usual, huge], coefficients)[0]).not.toSatisfy(Number.isFinite);
    expect(run(loss, [usual, { ...huge, weight: 0 }], coefficients)).toEqual(alone);
  });
});

it("keeps the digits of a logistic loss at any score", () => {
  const random = randomFor(1);
  const drawn = Array.from({ length: 300 }, () => (random() - 0.5) * 1400 ** random());
  for (const score of [0, -0, 1e-300, -707, 707, 1e300, ...drawn]) {
    const [value, slope] = run(losses[0], [{ x: [1], label: 0 }], [score, 0]);
    const exact = Math.max(score, 0) + Math.log1p(Math.exp(-Math.abs(score)));
    expect(Math.abs(value / exact - 1)).toBeLessThan(1e-15);
    expect(Math.abs(slope * (1 + Math.exp(-score)) - 1)).toBeLessThan(1e-15);
  }
  expect(run(losses[0], [{ x: [1], label: 0 }], [-1e300, 0])).toEqual([0, 0, 0]);
});
