import { kernel } from "../../../engine/workers/kernel.js";
import type { Block } from "../../numerics/block.js";
import { type BinnedRows, binOf } from "./bins.js";

export interface BlockToBin {
  readonly block: Block;
  readonly into: BinnedRows;
  /** How many values the blocks before it hold. */
  readonly storedBefore: number;
}

export interface BlockReport {
  /** The first value of a categorical feature that is none of its categories. */
  readonly stray: { readonly feature: number; readonly value: number } | undefined;
  readonly weight: number;
  /** The greatest magnitude of a label. */
  readonly extreme: number;
}

function writeBins({ block, into, storedBefore }: BlockToBin): BlockReport["stray"] {
  const { first, rows, width, values, sparse } = block;
  const { bins, categories, ceilings, offsets, sizes, zeroBins } = into;
  for (let row = 0; row < rows; row++) {
    const start = sparse === undefined ? row * width : (sparse.starts[row] ?? 0);
    const end = sparse === undefined ? start + width : (sparse.starts[row + 1] ?? 0);
    const base = (first + row) * width;
    if (into.sparse !== undefined) into.sparse.starts[first + row + 1] = storedBefore + end;
    else if (sparse !== undefined) bins.set(zeroBins, base);
    for (let i = start; i < end; i++) {
      const feature = sparse === undefined ? i - start : (sparse.indices[i] ?? 0);
      const value = values[sparse === undefined ? feature * rows + row : i] ?? 0;
      const size = sizes[feature] ?? 0;
      let bin = value | 0;
      if (categories[feature] === 0) bin = binOf(ceilings, offsets[feature] ?? 0, size, value);
      else if (bin !== value || bin < 0 || bin >= size) return { feature, value };
      if (into.sparse === undefined) {
        bins[base + feature] = bin;
      } else {
        bins[storedBefore + i] = bin;
        into.sparse.indices[storedBefore + i] = feature;
      }
    }
  }
  return undefined;
}

function binBlock(task: BlockToBin): BlockReport {
  const { first, rows, labels, weights } = task.block;
  task.into.labels.set(labels, first);
  if (weights !== undefined) task.into.weights?.set(weights, first);
  return {
    stray: writeBins(task),
    weight: weights?.reduce((sum, weight) => sum + weight) ?? rows,
    extreme: labels.reduce((most, label) => Math.max(most, Math.abs(label)), 0),
  };
}

/** Writes a block's rows into their place among all the rows. */
export const binBlockKernel = kernel(import.meta.url, "binBlock", binBlock);
