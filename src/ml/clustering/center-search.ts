import { compiled, type Functions } from "../../engine/wasm/built/centers.js";
import { scratchDoubles } from "../../engine/wasm/scratch.js";
import { type Block, BLOCK_ROWS } from "../numerics/block.js";
import { type Centers, isSparse, type SparseBlock, squaredDistance } from "./points.js";

/** For each of some rows: its nearest centre, the squared distance to it, and that to the next. */
export interface Found {
  readonly rows: Int32Array;
  readonly nearest: Float64Array;
  readonly least: Float64Array;
  readonly second: Float64Array;
  /** Set if the rows are dense. */
  readonly tile: Tile | undefined;
}

/** Dense rows in WebAssembly's memory, column after column, with room to tally them. */
export interface Tile {
  readonly functions: Functions;
  readonly features: Float64Array;
  readonly strideBytes: number;
  readonly sums: Float64Array;
  readonly terms: Float64Array;
}

/** The kernel takes rows in multiples of this. */
const STEP_ROWS = 8;
/** A tile of dense rows has about this many values, which stay in the processor's cache. */
const TILE_VALUES = 2 ** 14;

const EVERY_ROW = new Int32Array(BLOCK_ROWS).map((_, row) => row);

/**
 * Finds the nearest centre, and the first of several that tie, for a rising list of rows. The
 * result comes in parts, each of which holds until the next, or until another search.
 */
export const searchCenters = (
  block: Block,
  centers: Centers,
  rows: Int32Array = EVERY_ROW.subarray(0, block.rows),
): Iterable<Found> =>
  isSparse(block) ? [searchSparse(block, centers, rows)] : searchDense(block, centers, rows);

function searchSparse(block: SparseBlock, centers: Centers, rows: Int32Array): Found {
  const column = (): Float64Array => new Float64Array(rows.length);
  const found = { rows, nearest: column(), least: column(), second: column(), tile: undefined };
  for (let i = 0; i < rows.length; i++) {
    let nearest = 0;
    let least = Infinity;
    let second = Infinity;
    for (let index = 0; index < centers.squares.length; index++) {
      const distance = squaredDistance(block, rows[i] ?? 0, centers, index);
      if (distance < least) {
        second = least;
        least = distance;
        nearest = index;
      } else if (distance < second) second = distance;
    }
    found.nearest[i] = nearest;
    found.least[i] = least;
    found.second[i] = second;
  }
  return found;
}

function* searchDense(block: Block, centers: Centers, rows: Int32Array): Generator<Found> {
  const { values, width } = block;
  // At an even number of steps, the columns would compete for places in the cache.
  const stride = (Math.floor(TILE_VALUES / width / STEP_ROWS) | 1) * STEP_ROWS;
  const { points, nearest, kept, ...space } = scratchDoubles(compiled, {
    features: width * stride,
    points: centers.values.length,
    nearest: 3 * stride,
    kept: stride / 2,
    sums: 2 * centers.squares.length * (width + 1),
    terms: 6 * stride,
  });
  const { functions, features } = space;
  const strideBytes = stride * features.BYTES_PER_ELEMENT;
  const tile = { ...space, strideBytes };
  const [least, second] = [nearest.subarray(stride), nearest.subarray(2 * stride)];
  const list = new Int32Array(kept.buffer, kept.byteOffset, stride);
  points.set(centers.values);
  for (let start = 0, end: number; start < rows.length; start = end) {
    // Copying a range whole and thinning it there is faster than picking its rows here.
    const top = rows[start] ?? 0;
    end = countBelow(rows, top + stride);
    const [count, height] = [end - start, (rows[end - 1] ?? 0) + 1 - top];
    for (let j = 0, from = top; j < width; j++, from += block.rows) {
      features.set(values.subarray(from, from + height), j * stride);
    }
    if (count < height) {
      list.set(rows.subarray(start, end));
      functions.keepRows(features.byteOffset, width, strideBytes, list.byteOffset, count);
    }
    functions.findNearest(
      nearest.byteOffset,
      features.byteOffset,
      width,
      count * features.BYTES_PER_ELEMENT,
      strideBytes,
      points.byteOffset,
      centers.squares.length,
    );
    yield { rows: rows.subarray(start, end), nearest, least, second, tile };
  }
}

function countBelow(rising: Int32Array, limit: number): number {
  let low = 0;
  for (let high = rising.length; low < high;) {
    const middle = (low + high) >>> 1;
    if ((rising[middle] ?? 0) < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}
