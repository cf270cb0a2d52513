import { Matrix } from "ml-matrix";
import type { Features } from "./features.js";

/** Few enough rows for a block to stay in the processor's cache. */
const BLOCK_ROWS = 256;

/** Below this, a sum of squares has lost digits to underflow and cannot define a reflection. */
const NEGLIGIBLE_SQUARES = 1e-290;

/** All that a linear fit needs to know of its rows. The label is the last column. */
export interface Scatter {
  readonly means: Float64Array;
  /** An upper triangle `F`, such that `FᵀF` is the population covariance of the columns. */
  readonly factor: Matrix;
}

/**
 * The triangular factor of the matrix `[1, features, label]`, updated one block of rows at a
 * time by Householder reflections. Sums of products would square the condition number and so
 * lose half the digits.
 *
 * Every row is taken relative to the first. That removes large offsets, and it makes a constant
 * column exactly zero.
 */
export class StreamingQr {
  #rows = 0;
  #filled = 0;
  readonly #order: number;
  readonly #origin: Float64Array;
  /** Row by row. */
  readonly #triangle: Float64Array;
  /** Column by column. */
  readonly #block: Float64Array;

  constructor(width: number) {
    this.#order = width + 2;
    this.#origin = new Float64Array(this.#order);
    this.#triangle = new Float64Array(this.#order ** 2);
    this.#block = new Float64Array(this.#order * BLOCK_ROWS);
  }

  /** Blocks run on across batches, so the result does not depend on how the rows are cut. */
  add(features: Features, labels: Float64Array): void {
    const block = this.#block;
    for (let from = 0; from < features.rows;) {
      const to = Math.min(features.rows, from + BLOCK_ROWS - this.#filled);
      const start = BLOCK_ROWS + this.#filled - from;
      features.forEach(from, to, (row, j, value) => {
        block[start + j * BLOCK_ROWS + row] = value;
      });
      block.set(labels.subarray(from, to), start + features.width * BLOCK_ROWS + from);
      this.#filled += to - from;
      if (this.#filled === BLOCK_ROWS) this.#absorbBlock();
      from = to;
    }
  }

  result(): Scatter {
    this.#absorbBlock();
    const order = this.#order;
    const at = (i: number, j: number): number => this.#triangle[i * order + j] ?? 0;
    // The first row of the triangle holds the means, and the rest is the factor of centred data.
    const means = this.#origin.slice(1).map((origin, j) => origin + at(0, j + 1) / at(0, 0));
    const factor = new Matrix(order - 1, order - 1);
    const root = Math.sqrt(this.#rows);
    for (let i = 1; i < order; i++) {
      for (let j = i; j < order; j++) factor.set(i - 1, j - 1, at(i, j) / root);
    }
    return { means, factor };
  }

  #absorbBlock(): void {
    const [block, origin, filled] = [this.#block, this.#origin, this.#filled];
    block.fill(1, 0, filled);
    for (let j = 1; j < this.#order; j++) {
      const start = j * BLOCK_ROWS;
      if (this.#rows === 0) origin[j] = block[start] ?? 0;
      const shift = origin[j] ?? 0;
      for (let i = start; i < start + filled; i++) block[i] = (block[i] ?? 0) - shift;
    }
    for (let j = 0; j < this.#order; j++) this.#reflect(j);
    block.fill(0);
    this.#rows += filled;
    this.#filled = 0;
  }

  /** Folds column `j` of the block into the diagonal, and updates the columns after it. */
  #reflect(j: number): void {
    const [block, triangle, order] = [this.#block, this.#triangle, this.#order];
    const pivot = j * BLOCK_ROWS;
    const squares = dot(block, pivot, pivot);
    if (squares < NEGLIGIBLE_SQUARES) return;
    const before = triangle[j * order + j] ?? 0;
    const after = (before > 0 ? -1 : 1) * Math.sqrt(before * before + squares);
    const head = before - after;
    triangle[j * order + j] = after;
    for (let k = j + 1; k < order; k++) {
      const column = k * BLOCK_ROWS;
      const top = triangle[j * order + k] ?? 0;
      const step = (top + dot(block, pivot, column) / head) / after;
      triangle[j * order + k] = top + step * head;
      addMultiple(block, step, pivot, column);
    }
  }
}

/** Four sums, since each addition to a single one would wait for the last. */
function dot(block: Float64Array, a: number, b: number): number {
  let s0 = 0;
  let s1 = 0;
  let s2 = 0;
  let s3 = 0;
  for (let i = 0; i < BLOCK_ROWS; i += 4) {
    s0 += (block[a + i] ?? 0) * (block[b + i] ?? 0);
    s1 += (block[a + i + 1] ?? 0) * (block[b + i + 1] ?? 0);
    s2 += (block[a + i + 2] ?? 0) * (block[b + i + 2] ?? 0);
    s3 += (block[a + i + 3] ?? 0) * (block[b + i + 3] ?? 0);
  }
  return s0 + s1 + (s2 + s3);
}

function addMultiple(block: Float64Array, times: number, from: number, to: number): void {
  for (let i = 0; i < BLOCK_ROWS; i++) {
    block[to + i] = (block[to + i] ?? 0) + times * (block[from + i] ?? 0);
  }
}
