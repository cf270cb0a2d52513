import { compiled, type Functions } from "../../engine/wasm/built/linear.js";
import { scratchDoubles } from "../../engine/wasm/scratch.js";
import type { Block } from "./block.js";

/** Few enough rows for their scores and some features to stay in the processor's cache. */
const TILE_ROWS = 1024;

/** How many features of a dense tile are in WebAssembly's memory at once. */
export const STRIP_WIDTH = 48;

/** The kernels take rows in multiples of this. */
const STEP_ROWS = 8;

/** From one column to the next. At a power of two, they would compete for places in the cache. */
export const STRIDE = TILE_ROWS + STEP_ROWS;
export const STRIDE_BYTES = STRIDE * Float64Array.BYTES_PER_ELEMENT;

/** The room in WebAssembly's memory where a linear model works on one tile after another. */
export interface Workspace {
  readonly functions: Functions;
  /** How many scores a row has. */
  readonly outputs: number;
  /** A column for each output. */
  readonly scores: Float64Array;
  readonly labels: Float64Array;
  readonly weights: Float64Array;
  readonly spare: Float64Array;
  /** A column for each of some features. */
  readonly strip: Float64Array;
  /** A number for each of those features and each output. */
  readonly table: Float64Array;
}

export const workspaceFor = (outputs: number): Workspace => ({
  outputs,
  ...scratchDoubles(compiled, {
    scores: outputs * STRIDE,
    labels: STRIDE,
    weights: STRIDE,
    spare: STRIDE,
    strip: STRIP_WIDTH * STRIDE,
    table: STRIP_WIDTH * outputs,
  }),
});

/** Some rows of a block. */
export interface Tile {
  readonly block: Block;
  readonly first: number;
  readonly rows: number;
  /** The bytes of one of its columns, which rows of zeros fill up to a whole step. */
  readonly size: number;
}

export function* tilesOf(blocks: readonly Block[]): Generator<Tile> {
  for (const block of blocks) {
    for (let first = 0; first < block.rows; first += TILE_ROWS) {
      const rows = Math.min(TILE_ROWS, block.rows - first);
      const size = Math.ceil(rows / STEP_ROWS) * STEP_ROWS * Float64Array.BYTES_PER_ELEMENT;
      yield { block, first, rows, size };
    }
  }
}

/** Copies the tile's part of the block's column that starts at `from`. */
function loadColumn(
  tile: Tile,
  values: Float64Array,
  from: number,
  into: Float64Array,
  at: number,
): void {
  const { first, rows } = tile;
  into.set(values.subarray(from + first, from + first + rows), at);
  if (rows % STEP_ROWS !== 0) into.fill(0, at + rows, at + rows + STEP_ROWS);
}

export function loadLabelsAndWeights(tile: Tile, { labels, weights }: Workspace): void {
  const { block, rows } = tile;
  loadColumn(tile, block.labels, 0, labels, 0);
  if (block.weights === undefined) weights.fill(1, 0, rows).fill(0, rows);
  else loadColumn(tile, block.weights, 0, weights, 0);
}

/** Loads the features of a dense tile from `start` on, and tells how many fit. */
export function loadStrip(tile: Tile, { strip }: Workspace, start: number): number {
  const { values, rows, width } = tile.block;
  const count = Math.min(STRIP_WIDTH, width - start);
  for (let j = 0; j < count; j++) loadColumn(tile, values, (start + j) * rows, strip, j * STRIDE);
  return count;
}
