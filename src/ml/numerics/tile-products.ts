import {
  loadStrip,
  STRIDE,
  STRIDE_BYTES,
  STRIP_WIDTH,
  type Tile,
  type Workspace,
} from "./tiles.js";

/* Coefficients and gradients have, for each feature, a number for each output. Intercepts come last. */

/** Fills the workspace's scores. */
export function scoreTile(tile: Tile, space: Workspace, coefficients: Float64Array): void {
  const { functions, outputs, scores, strip, table } = space;
  const { width, sparse } = tile.block;
  for (let k = 0; k < outputs; k++) {
    const start = k * STRIDE;
    scores.fill(coefficients[width * outputs + k] ?? 0, start, start + tile.rows);
  }
  if (sparse !== undefined) {
    addSparseScores(tile, sparse, space, coefficients);
    return;
  }
  for (let start = 0; start < width; start += STRIP_WIDTH) {
    const count = loadStrip(tile, space, start);
    table.set(coefficients.subarray(start * outputs, (start + count) * outputs));
    const [to, from] = [scores.byteOffset, strip.byteOffset];
    functions.addScores(to, outputs, from, count, table.byteOffset, tile.size, STRIDE_BYTES);
  }
}

/** Adds the gradient of the tile that was last scored, whose scores have become slopes. */
export function addGradient(tile: Tile, space: Workspace, gradient: Float64Array): void {
  const { functions, outputs, scores, strip, table } = space;
  const { width, sparse } = tile.block;
  for (let k = 0, at = width * outputs; k < outputs; k++, at++) {
    const total = functions.sum(scores.byteOffset + k * STRIDE_BYTES, tile.size);
    gradient[at] = (gradient[at] ?? 0) + total;
  }
  if (sparse !== undefined) {
    addSparseGradient(tile, sparse, space, gradient);
    return;
  }
  for (let start = 0; start < width; start += STRIP_WIDTH) {
    // A single strip is still there.
    const count = width > STRIP_WIDTH ? loadStrip(tile, space, start) : width;
    const [slopes, from] = [scores.byteOffset, strip.byteOffset];
    functions.multiplySlopes(
      slopes,
      outputs,
      from,
      count,
      table.byteOffset,
      tile.size,
      STRIDE_BYTES,
    );
    for (let i = 0, at = start * outputs; i < count * outputs; i++, at++) {
      gradient[at] = (gradient[at] ?? 0) + (table[i] ?? 0);
    }
  }
}

type Sparse = NonNullable<Tile["block"]["sparse"]>;

function addSparseScores(
  { block: { values }, first, rows }: Tile,
  { starts, indices }: Sparse,
  { scores, outputs }: Workspace,
  coefficients: Float64Array,
): void {
  for (let row = 0; row < rows; row++) {
    const from = starts[first + row] ?? 0;
    const to = starts[first + row + 1] ?? 0;
    for (let k = 0; k < outputs; k++) {
      let score = scores[k * STRIDE + row] ?? 0;
      for (let i = from; i < to; i++) {
        score += (values[i] ?? 0) * (coefficients[(indices[i] ?? 0) * outputs + k] ?? 0);
      }
      scores[k * STRIDE + row] = score;
    }
  }
}

function addSparseGradient(
  { block: { values }, first, rows }: Tile,
  { starts, indices }: Sparse,
  { scores: slopes, outputs }: Workspace,
  gradient: Float64Array,
): void {
  for (let row = 0; row < rows; row++) {
    const from = starts[first + row] ?? 0;
    const to = starts[first + row + 1] ?? 0;
    for (let k = 0; k < outputs; k++) {
      const slope = slopes[k * STRIDE + row] ?? 0;
      for (let i = from; i < to; i++) {
        const at = (indices[i] ?? 0) * outputs + k;
        gradient[at] = (gradient[at] ?? 0) + slope * (values[i] ?? 0);
      }
    }
  }
}
