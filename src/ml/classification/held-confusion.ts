import { kernel } from "../../engine/workers/kernel.js";
import type { Cell } from "../evaluation/confusion.js";
import type { Block } from "../numerics/block.js";
import { scoreTile } from "../numerics/tile-products.js";
import { STRIDE, type Tile, tilesOf, workspaceFor } from "../numerics/tiles.js";

export interface Verdicts {
  readonly blocks: readonly Block[];
  /** As `LossPass` lays them out, but with intercepts of 0. */
  readonly coefficients: Float64Array;
  /** They are added last, as in `transform`, so that a tie rounds to the same side. */
  readonly intercepts: Float64Array;
  /** If a row has one score, class 1 wins above this. */
  readonly cutoff: number;
}

/** The weight of each pair of a label and a prediction that occurs in some rows. */
export const confusionKernel = kernel(import.meta.url, "heldConfusion", (verdicts: Verdicts) => {
  const { blocks, coefficients, intercepts } = verdicts;
  const classes = Math.max(2, intercepts.length);
  const space = workspaceFor(intercepts.length);
  const totals = new Float64Array(classes * classes);
  for (const tile of tilesOf(blocks)) {
    scoreTile(tile, space, coefficients);
    tally(tile, space.scores, verdicts, totals);
  }
  const cells: Cell[] = [];
  totals.forEach((weight, at) => {
    if (weight > 0) cells.push([Math.floor(at / classes), at % classes, weight]);
  });
  return cells;
});

function tally(
  { block: { labels, weights }, first, rows }: Tile,
  scores: Float64Array,
  { intercepts, cutoff }: Verdicts,
  totals: Float64Array,
): void {
  const classes = Math.max(2, intercepts.length);
  for (let row = 0; row < rows; row++) {
    let best = (scores[row] ?? 0) + (intercepts[0] ?? 0);
    let prediction = intercepts.length === 1 ? Number(best > cutoff) : 0;
    for (let k = 1; k < intercepts.length; k++) {
      const score = (scores[k * STRIDE + row] ?? 0) + (intercepts[k] ?? 0);
      if (score > best) prediction = k;
      best = Math.max(best, score);
    }
    const at = (labels[first + row] ?? 0) * classes + prediction;
    totals[at] = (totals[at] ?? 0) + (weights?.[first + row] ?? 1);
  }
}

/** The cells of several parts of a table, added up and in order. */
export function mergeCells(parts: readonly (readonly Cell[])[]): Cell[] {
  const merged: [number, number, number][] = [];
  for (const [label, prediction, weight] of parts
    .flat()
    .sort((a, b) => a[0] - b[0] || a[1] - b[1])) {
    const last = merged.at(-1);
    if (last?.[0] === label && last[1] === prediction) last[2] += weight;
    else merged.push([label, prediction, weight]);
  }
  return merged;
}
