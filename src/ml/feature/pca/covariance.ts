import { kernel } from "../../../engine/workers/kernel.js";
import type { Block } from "../../numerics/block.js";

/** Visits every row, in one array that is filled anew for each. */
function eachRow(
  blocks: readonly Block[],
  width: number,
  visit: (row: Float64Array) => void,
): void {
  const row = new Float64Array(width);
  for (const { rows, values, sparse } of blocks) {
    for (let r = 0; r < rows; r++) {
      if (sparse === undefined) {
        for (let j = 0; j < width; j++) row[j] = values[j * rows + r] ?? 0;
      } else {
        row.fill(0);
        const end = sparse.starts[r + 1] ?? 0;
        for (let at = sparse.starts[r] ?? 0; at < end; at++) {
          row[sparse.indices[at] ?? 0] = values[at] ?? 0;
        }
      }
      visit(row);
    }
  }
}

interface Rows {
  readonly blocks: readonly Block[];
  readonly rows: number;
  readonly width: number;
}

/**
 * What to subtract from each feature, so that its products keep their digits: its mean, or 0 if it
 * is mostly 0. Such a feature's mean is less than its deviation, and its zeros can be skipped.
 */
export const originKernel = kernel(import.meta.url, "origin", ({ blocks, rows, width }: Rows) => {
  const [sums, counts] = [new Float64Array(width), new Float64Array(width)];
  eachRow(blocks, width, (row) => {
    for (let j = 0; j < width; j++) {
      sums[j] = (sums[j] ?? 0) + (row[j] ?? 0);
      if (row[j] !== 0) counts[j] = (counts[j] ?? 0) + 1;
    }
  });
  return sums.map((sum, j) => (2 * (counts[j] ?? 0) > rows ? sum / rows : 0));
});

interface Stripe extends Rows {
  readonly origin: Float64Array;
  /** Shared, and `width` by `width`. Its lower triangle is filled in. */
  readonly covariance: Float64Array;
  /** This call's rows of it are every `step`th, from `first`. */
  readonly first: number;
  readonly step: number;
}

/** Each element is summed by one thread in the rows' order, so their number does not matter. */
export const covarianceKernel = kernel(import.meta.url, "covariance", (stripe: Stripe): void => {
  const { blocks, rows, width, origin, covariance, first, step } = stripe;
  const [sums, values] = [new Float64Array(width), new Float64Array(width)];
  const indices = new Int32Array(width);
  // Threads would slow each other by writing beside one another in the shared matrix.
  const products = Array.from(origin, (_, i) => new Float64Array(i % step === first ? i + 1 : 0));
  eachRow(blocks, width, (row) => {
    let count = 0;
    for (let i = 0; i < width; i++) {
      const value = (row[i] ?? 0) - (origin[i] ?? 0);
      if (value === 0) continue;
      sums[i] = (sums[i] ?? 0) + value;
      indices[count] = i;
      values[count++] = value;
      const line = products[i];
      if (line === undefined || line.length === 0) continue;
      for (let at = 0; at < count; at++) {
        const j = indices[at] ?? 0;
        line[j] = (line[j] ?? 0) + value * (values[at] ?? 0);
      }
    }
  });
  products.forEach((line, i) => {
    const mean = (sums[i] ?? 0) / rows;
    covariance.set(
      line.map((product, j) => (product - mean * (sums[j] ?? 0)) / (rows - 1)),
      i * width,
    );
  });
});
