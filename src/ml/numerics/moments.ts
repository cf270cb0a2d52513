import type { Features } from "./features.js";

/** The mean and the sample standard deviation of each feature. */
export interface Moments {
  readonly mean: Float64Array;
  readonly std: Float64Array;
}

/** How many values a feature takes between two moves of its origin. */
const RUN = 256;

/**
 * Sums of each feature's distances from an origin, and of their squares. The origin follows the
 * mean, so that no digits cancel. It moves at fixed counts, so batches do not change the result.
 * Only stored elements are visited, so a wide sparse vector costs what it stores.
 */
export class RunningMoments {
  #rows = 0;
  readonly #counts: Float64Array;
  readonly #origins: Float64Array;
  readonly #sums: Float64Array;
  /** Those of the open run, kept apart because small terms lose digits in a large sum. */
  readonly #squares: Float64Array;
  readonly #earlierSquares: Float64Array;

  constructor(width: number) {
    this.#counts = new Float64Array(width);
    this.#origins = new Float64Array(width);
    this.#sums = new Float64Array(width);
    this.#squares = new Float64Array(width);
    this.#earlierSquares = new Float64Array(width);
  }

  add(features: Features): void {
    if (features.columns === undefined) {
      const single = new Float64Array(1);
      features.forEach(0, features.rows, (_, j, value) => {
        single[0] = value;
        this.#addValues(j, single);
      });
    } else {
      features.columns.forEach((values, j) => this.#addValues(j, values));
    }
    this.#rows += features.rows;
  }

  result(): Moments {
    const rows = this.#rows;
    this.#counts.forEach((count, j) => count > 0 && this.#moveOrigin(j, count));
    const stored = (j: number): number => (this.#counts[j] ?? 0) / rows;
    return {
      mean: this.#origins.map((mean, j) => mean * stored(j)),
      std: this.#origins.map((mean, j) => {
        const [count, sum] = [this.#counts[j] ?? 0, this.#sums[j] ?? 0];
        const spread = Math.max(0, (this.#earlierSquares[j] ?? 0) - (sum && sum * (sum / count)));
        const squares = spread + (rows - count) * stored(j) * mean * mean;
        return rows > 1 ? Math.sqrt(squares / (rows - 1)) : 0;
      }),
    };
  }

  #addValues(j: number, values: Float64Array): void {
    let count = this.#counts[j] ?? 0;
    if (count === 0) this.#origins[j] = values[0] ?? 0;
    for (let from = 0; from < values.length;) {
      const to = Math.min(values.length, from + RUN - (count % RUN));
      const origin = this.#origins[j] ?? 0;
      let sum = this.#sums[j] ?? 0;
      let squares = this.#squares[j] ?? 0;
      for (let i = from; i < to; i++) {
        const distance = (values[i] ?? 0) - origin;
        sum += distance;
        squares += distance * distance;
      }
      this.#sums[j] = sum;
      this.#squares[j] = squares;
      count += to - from;
      if (count % RUN === 0) this.#moveOrigin(j, count);
      from = to;
    }
    this.#counts[j] = count;
  }

  /** Makes the origin the mean, as nearly as a double can be. */
  #moveOrigin(j: number, count: number): void {
    const [before, sum] = [this.#origins[j] ?? 0, this.#sums[j] ?? 0];
    const after = before + sum / count;
    const rest = sum - count * (after - before);
    this.#origins[j] = after;
    this.#sums[j] = rest;
    const gained = (this.#squares[j] ?? 0) - (after - before) * (sum + rest);
    this.#earlierSquares[j] = (this.#earlierSquares[j] ?? 0) + gained;
    this.#squares[j] = 0;
  }
}
