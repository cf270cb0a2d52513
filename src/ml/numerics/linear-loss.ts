import { kernel } from "../../engine/workers/kernel.js";
import type { Block } from "./block.js";
import { addGradient, scoreTile } from "./tile-products.js";
import {
  loadLabelsAndWeights,
  STRIDE_BYTES,
  type Tile,
  tilesOf,
  type Workspace,
  workspaceFor,
} from "./tiles.js";

/** What a row's scores cost, given its label. A squared error is of `(label - offset) / scale`. */
export type Loss =
  | { readonly kind: "logistic" }
  | { readonly kind: "softmax"; readonly classes: number }
  | { readonly kind: "squared"; readonly offset: number; readonly scale: number };

/** How many scores a row has. */
export const outputsOf = (loss: Loss): number => (loss.kind === "softmax" ? loss.classes : 1);

export interface LossPass {
  readonly loss: Loss;
  readonly blocks: readonly Block[];
  /** For each feature, its coefficient in each score. The intercepts come last. */
  readonly coefficients: Float64Array;
  /** It is filled with the gradient of the result, in the layout of `coefficients`. */
  readonly gradient: Float64Array;
}

/** The weighted sum of some rows' losses. */
export const lossKernel = kernel(import.meta.url, "linearLoss", (pass: LossPass): number => {
  const { loss, blocks, coefficients, gradient } = pass;
  const space = workspaceFor(outputsOf(loss));
  let total = 0;
  gradient.fill(0);
  for (const tile of tilesOf(blocks)) {
    scoreTile(tile, space, coefficients);
    loadLabelsAndWeights(tile, space);
    total += toSlopes(tile, space, loss);
    addGradient(tile, space, gradient);
  }
  return total;
});

/** Gives a tile's loss, and replaces each score with the loss's slope along it. */
function toSlopes({ size }: Tile, space: Workspace, loss: Loss): number {
  const { functions, scores, labels, weights, spare } = space;
  const columns = [scores.byteOffset, labels.byteOffset, weights.byteOffset, size] as const;
  switch (loss.kind) {
    case "logistic":
      return functions.logisticSlopes(...columns, spare.byteOffset);
    case "softmax":
      return functions.softmaxSlopes(...columns, spare.byteOffset, loss.classes, STRIDE_BYTES);
    case "squared":
      return functions.squaredSlopes(...columns, loss.offset, loss.scale);
  }
}
