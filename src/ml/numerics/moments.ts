import type { Features } from "./features.js";

/** The mean and the sample standard deviation of each feature. */
export interface Moments {
  readonly mean: Float64Array;
  readonly std: Float64Array;
}

/**
 * Welford's running moments. Only stored elements are visited and the zeros are merged in at the
 * end, so a wide sparse vector costs what it stores.
 */
export class RunningMoments {
  #rows = 0;
  readonly #counts: Float64Array;
  readonly #means: Float64Array;
  readonly #squares: Float64Array;

  constructor(width: number) {
    this.#counts = new Float64Array(width);
    this.#means = new Float64Array(width);
    this.#squares = new Float64Array(width);
  }

  add(features: Features): void {
    const [counts, means, squares] = [this.#counts, this.#means, this.#squares];
    features.forEach(0, features.rows, (_, j, value) => {
      const count = (counts[j] ?? 0) + 1;
      const before = means[j] ?? 0;
      const after = before + (value - before) / count;
      counts[j] = count;
      means[j] = after;
      squares[j] = (squares[j] ?? 0) + (value - before) * (value - after);
    });
    this.#rows += features.rows;
  }

  result(): Moments {
    const rows = this.#rows;
    const stored = (j: number): number => (this.#counts[j] ?? 0) / rows;
    return {
      mean: this.#means.map((mean, j) => mean * stored(j)),
      std: this.#means.map((mean, j) => {
        const zeros = rows - (this.#counts[j] ?? 0);
        const squares = (this.#squares[j] ?? 0) + zeros * stored(j) * mean * mean;
        return rows > 1 ? Math.sqrt(squares / (rows - 1)) : 0;
      }),
    };
  }
}
