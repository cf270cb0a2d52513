import { shared } from "../../engine/workers/kernel.js";
import type { Block } from "../numerics/block.js";

export type SparseBlock = Block & { readonly sparse: NonNullable<Block["sparse"]> };

export const isSparse = (block: Block): block is SparseBlock => block.sparse !== undefined;

/** Centres, one after another, with the squared length of each. */
export interface Centers {
  readonly values: Float64Array;
  readonly squares: Float64Array;
}

export const emptyCenters = (count: number, width: number): Centers => ({
  values: shared(Float64Array, count * width),
  squares: shared(Float64Array, count),
});

/** The values that a row stores: a copy of a dense row, and a sparse one in place. */
export const storedOf = ({ values, sparse, rows, width }: Block, row: number): Float64Array =>
  sparse === undefined
    ? new Float64Array(width).map((_, j) => values[j * rows + row] ?? 0)
    : values.subarray(sparse.starts[row], sparse.starts[row + 1]);

export function squaredLength(values: Float64Array): number {
  let sum = 0;
  for (let i = 0, { length } = values; i < length; i++) sum += (values[i] ?? 0) * (values[i] ?? 0);
  return sum;
}

/** Makes a row the centre of this index. */
export function placeCenter(block: Block, row: number, centers: Centers, index: number): void {
  const offset = index * block.width;
  centers.values.fill(0, offset, offset + block.width);
  const { sparse } = block;
  const stored = storedOf(block, row);
  const start = sparse?.starts[row] ?? 0;
  stored.forEach(
    (value, i) => (centers.values[offset + (sparse?.indices[start + i] ?? i)] = value),
  );
  centers.squares[index] = squaredLength(stored);
}

/** A distance that is a smaller part of the centre's squared length has lost half its digits. */
const CANCELLED = 1e-8;
/** How many times as long as the stored elements a walk over all of them may take. */
const MOST_SLOWDOWN = 256;

/** From a sparse row to a centre. What the row leaves out adds the rest of the centre's squared length. */
export function squaredDistance(
  block: SparseBlock,
  row: number,
  to: Centers,
  index: number,
): number {
  const { values, width } = block;
  const { starts, indices } = block.sparse;
  const start = starts[row] ?? 0;
  const end = starts[row + 1] ?? 0;
  const offset = index * width;
  const square = to.squares[index] ?? 0;
  let stored = 0;
  let covered = 0;
  for (let i = start; i < end; i++) {
    const element = to.values[offset + (indices[i] ?? 0)] ?? 0;
    const gap = (values[i] ?? 0) - element;
    stored += gap * gap;
    covered += element * element;
  }
  const quick = stored + Math.max(0, square - covered);
  if (quick >= CANCELLED * square || width > MOST_SLOWDOWN * (end - start)) return quick;
  for (let i = start, j = 0; j < width; j++) {
    if (i < end && indices[i] === j) i++;
    else stored += (to.values[offset + j] ?? 0) ** 2;
  }
  return stored;
}

/** Some rows of a table, as one sparse block. Every block but the last has as many as the first. */
export function gatherRows(blocks: readonly Block[], rows: readonly number[]): SparseBlock {
  const { rows: each = 1, width = 0 } = blocks[0] ?? {};
  const [starts, indices, values]: [number[], number[], number[]] = [[0], [], []];
  for (const at of rows) {
    const [block, row] = [blocks[Math.floor(at / each)], at % each];
    if (block === undefined) continue;
    const start = block.sparse?.starts[row] ?? 0;
    storedOf(block, row).forEach((value, i) => {
      indices.push(block.sparse?.indices[start + i] ?? i);
      values.push(value);
    });
    starts.push(values.length);
  }
  return {
    first: 0,
    rows: rows.length,
    width,
    values: Float64Array.from(values),
    sparse: { starts: Int32Array.from(starts), indices: Int32Array.from(indices) },
    labels: new Float64Array(),
    weights: undefined,
  };
}
