import { compiled } from "../../../engine/wasm/built/trees.js";
import { scratchDoubles } from "../../../engine/wasm/scratch.js";
import { kernel } from "../../../engine/workers/kernel.js";
import type { Block } from "../../numerics/block.js";
import { type BinnedRows, binOf, binsType } from "./bins.js";
import { copyInto } from "./copy-shard.js";

export interface BlockToBin {
  readonly block: Block;
  readonly into: BinnedRows;
  /** How many values the blocks before it hold. */
  readonly storedBefore: number;
}

export interface BlockReport {
  /** A value of a categorical feature that is none of its categories. */
  readonly stray: { readonly feature: number; readonly value: number } | undefined;
  readonly weight: number;
  /** The greatest magnitude of a label. */
  readonly extreme: number;
}

const isCategory = (value: number, size: number): boolean =>
  (value | 0) === value && value >= 0 && value < size;

function writeSparse(
  { block, into, storedBefore }: BlockToBin,
  { starts, indices }: NonNullable<Block["sparse"]>,
): BlockReport["stray"] {
  const { first, rows, width, values } = block;
  const { bins, categories, ceilings, offsets, sizes, sparse, zeroBins } = into;
  for (let row = 0; row < rows; row++) {
    const end = starts[row + 1] ?? 0;
    const base = (first + row) * width;
    if (sparse === undefined) bins.set(zeroBins, base);
    else sparse.starts[first + row + 1] = storedBefore + end;
    for (let i = starts[row] ?? 0; i < end; i++) {
      const feature = indices[i] ?? 0;
      const value = values[i] ?? 0;
      const size = sizes[feature] ?? 0;
      let bin = value;
      if (categories[feature] === 0) bin = binOf(ceilings, offsets[feature] ?? 0, size, value);
      else if (!isCategory(value, size)) return { feature, value };
      bins[sparse === undefined ? base + feature : storedBefore + i] = bin;
    }
  }
  sparse?.indices.set(indices, storedBefore);
  return undefined;
}

/** Rows are binned in tiles of about so many values, whose bins stay in the processor's cache. */
const TILE_VALUES = 2 ** 17;

/** A column of fewer values is not worth a copy and a call of WebAssembly. */
const LEAST_COLUMN = 64;

/** Wide rows get larger tiles, within a bound, so that their columns are long enough. */
const tileRowsOf = (width: number): number =>
  Math.ceil(Math.max(TILE_VALUES / width, Math.min(4 * LEAST_COLUMN, 2 ** 24 / width)));

function writeDense({ block, into, storedBefore }: BlockToBin): BlockReport["stray"] {
  const { first, rows, width, values } = block;
  const { bins, categories, offsets, sizes, sparse } = into;
  const binBytes = bins.BYTES_PER_ELEMENT;
  const tileRows = Math.min(rows, tileRowsOf(width));
  const { functions, ceilings, column, found, room } = scratchDoubles(compiled, {
    ceilings: into.ceilings.length,
    column: tileRows,
    found: tileRows,
    room: Math.ceil((tileRows * width * binBytes) / 8),
  });
  const tile = new (binsType(binBytes))(
    room.buffer as SharedArrayBuffer,
    room.byteOffset,
    tileRows * width,
  );
  copyInto(ceilings, 0, into.ceilings, 0, ceilings.length);
  for (let from = 0; from < rows; from += tileRows) {
    const count = Math.min(tileRows, rows - from);
    for (let feature = 0; feature < width; feature++) {
      const top = feature * rows + from;
      const offset = offsets[feature] ?? 0;
      const isContinuous = categories[feature] === 0;
      const size = sizes[feature] ?? 0;
      if (isContinuous && count >= LEAST_COLUMN) {
        copyInto(column, 0, values, top, top + count);
        const own = ceilings.byteOffset + 8 * offset;
        const start = tile.byteOffset + feature * binBytes;
        functions.binColumn(
          column.byteOffset,
          found.byteOffset,
          count,
          own,
          size,
          start,
          width * binBytes,
          binBytes,
        );
        continue;
      }
      for (let row = 0; row < count; row++) {
        const value = values[top + row] ?? 0;
        if (!isContinuous && !isCategory(value, size)) return { feature, value };
        tile[row * width + feature] = isContinuous ? binOf(ceilings, offset, size, value) : value;
      }
    }
    const before = sparse === undefined ? first * width : storedBefore;
    copyInto(bins, before + from * width, tile, 0, count * width);
  }
  if (sparse === undefined) return undefined;
  for (let row = 0; row < rows; row++) {
    const start = storedBefore + row * width;
    sparse.starts[first + row + 1] = start + width;
    for (let feature = 0; feature < width; feature++) sparse.indices[start + feature] = feature;
  }
  return undefined;
}

function binBlock(task: BlockToBin): BlockReport {
  const { first, rows, labels, sparse, weights } = task.block;
  task.into.labels.set(labels, first);
  if (weights !== undefined) task.into.weights?.set(weights, first);
  return {
    stray: sparse === undefined ? writeDense(task) : writeSparse(task, sparse),
    weight: weights?.reduce((sum, weight) => sum + weight) ?? rows,
    extreme: labels.reduce((most, label) => Math.max(most, Math.abs(label)), 0),
  };
}

/** Writes a block's rows into their place among all the rows. */
export const binBlockKernel = kernel(import.meta.url, "binBlock", binBlock);
