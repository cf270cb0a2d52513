import { shared } from "../../engine/workers/kernel.js";
import { copyColumns, type Features } from "./features.js";
import { type Absorption, PANEL_ROWS, type Triangle } from "./householder.js";
import type { Parts } from "./scatter.js";

/** How many chunks can be absorbed at once. It is fixed, so that threads do not change a result. */
const LANES = 8;

/** About how many numbers make a chunk worth sending to a thread. */
const CHUNK_NUMBERS = 2 ** 17;

/**
 * Gathers the rows of `[1, features, label]` into chunks, for threads to absorb into triangular
 * factors by Householder reflections. Sums of products would square the condition number and so
 * lose half the digits. The chunks go to the lanes in turn, and their memory is used again.
 *
 * Every row is taken relative to the first that has weight. That removes large offsets, and it
 * makes a constant column exactly zero.
 */
export class StreamingQr {
  readonly #order: number;
  readonly #chunkRows: number;
  readonly #origin: Float64Array;
  readonly #triangles: Triangle[] = [];
  /** Those that hold rows, oldest first, and then the empty ones. */
  readonly #chunks: Float64Array[] = [];
  /** Those of the last round, which threads may still be reading. */
  #lent: Float64Array[] = [];
  #rows = 0;
  #waiting = 0;
  #firstWeight = 0;

  constructor(width: number) {
    const order = (this.#order = width + 2);
    // A lane with fewer rows than columns would cost more to merge than it saves.
    this.#chunkRows = PANEL_ROWS * Math.ceil(Math.max(order, CHUNK_NUMBERS / order) / PANEL_ROWS);
    this.#origin = new Float64Array(order);
  }

  /** Chunks run on across batches, so the result does not depend on how the rows are cut. */
  add(features: Features, labels: Float64Array, weights?: Float64Array): void {
    if (this.#firstWeight === 0) this.#findOrigin(features, labels, weights);
    const stride = this.#chunkRows;
    for (let from = 0; from < features.rows;) {
      const filled = this.#waiting % stride;
      const to = Math.min(features.rows, from + stride - filled);
      const index = Math.floor(this.#waiting / stride);
      const chunk = (this.#chunks[index] ??= shared(Float64Array, stride * this.#order));
      for (let row = from, at = filled; row < to; row++, at++) {
        const weight = weights === undefined ? 1 : (weights[row] ?? 0);
        chunk[at] = weights === undefined ? 1 : weight && Math.sqrt(weight / this.#firstWeight);
        if (weight > 0) this.#rows++;
      }
      copyColumns({ features, from, to }, chunk.subarray(stride + filled), stride);
      chunk.set(labels.subarray(from, to), (features.width + 1) * stride + filled);
      this.#waiting += to - from;
      from = to;
    }
  }

  /**
   * A chunk for each lane, or none if too few are full and more rows may come. Rows can be added
   * while they are absorbed, but once there is another round, this one must end before anything else.
   */
  takeRound(isLast: boolean): Absorption[] {
    const [order, chunkRows] = [this.#order, this.#chunkRows];
    const rows = Math.min(this.#waiting, LANES * chunkRows);
    if (rows < LANES * chunkRows && !isLast) return [];
    const chunks = this.#chunks.splice(0, Math.ceil(rows / chunkRows));
    this.#chunks.push(...this.#lent);
    this.#lent = chunks;
    this.#waiting -= rows;
    return chunks.map((chunk, lane) => ({
      triangle: (this.#triangles[lane] ??= { order, values: shared(Float64Array, order ** 2) }),
      chunk,
      rows: Math.min(chunkRows, rows - lane * chunkRows),
      origin: this.#origin,
    }));
  }

  /** What the rounds have made. */
  parts(): Parts {
    return { rows: this.#rows, triangles: this.#triangles, origin: this.#origin };
  }

  #findOrigin(features: Features, labels: Float64Array, weights?: Float64Array): void {
    const row = weights?.findIndex((weight) => weight > 0) ?? 0;
    if (row < 0) return;
    features.forEach(row, row + 1, (_, j, value) => (this.#origin[j + 1] = value));
    this.#origin[features.width + 1] = labels[row] ?? 0;
    this.#firstWeight = weights?.[row] ?? 1;
  }
}
