import type { Workspace } from "./workspace.js";
import { countAt, type Growth } from "./growth.js";
import type { Span } from "./shares.js";

/** A node's rows, summed up from the rows themselves: a histogram has rounding errors. */
export interface Totals {
  /** As `Growth.stride` describes them. */
  readonly sums: Float64Array;
  /** How many different rows there are. */
  rows: number;
  /** The target that all the rows have, or NaN if they differ. */
  sole: number;
}

export const noTotals = ({ stride }: Growth): Totals => ({
  sums: new Float64Array(stride),
  rows: 0,
  sole: NaN,
});

/** Adds the totals of other rows. */
export function addTotals(totals: Totals, { sums, rows, sole }: Totals): void {
  if (rows === 0) return;
  addArray(totals.sums, sums);
  totals.sole = totals.rows === 0 || totals.sole === sole ? sole : NaN;
  totals.rows += rows;
}

/** Adds a span of the workspace's rows to `totals`, and gives them. */
export function tally(
  workspace: Workspace,
  { from, to }: Span,
  totals = noTotals(workspace.growth),
): Totals {
  if (from === to) return totals;
  const { draws, growth, sums, targets, wasm, weights } = workspace;
  for (let k = 0; k < sums.length; k++) sums[k] = 0;
  const count = wasm.addTotals(
    workspace.at(from),
    workspace.at(to),
    targets.byteOffset,
    weights?.byteOffset ?? 0,
    draws?.byteOffset ?? 0,
    growth.numClasses,
    sums.byteOffset,
  );
  if (weights !== undefined) sums[growth.stride - 1] = count;
  const sole = wasm.soleTarget(workspace.at(from), workspace.at(to), targets.byteOffset);
  addTotals(totals, { sums, rows: to - from, sole });
  return totals;
}

/** The mean of targets that are numbers. */
export const meanOf = ({ sums: [weight = 0, sum = 0], sole }: Totals): number =>
  Number.isNaN(sole) ? sum / weight : sole;

export function addArray(sums: Float64Array, part: Float64Array): void {
  for (let i = 0; i < sums.length; i++) sums[i] = (sums[i] ?? 0) + (part[i] ?? 0);
}

/** Whether it is worth looking for a split. */
export const maySplit = (growth: Growth, { sums, sole }: Totals, depth: number): boolean =>
  depth < growth.maxDepth && Number.isNaN(sole) && countAt(growth, sums, 0) >= 2 * growth.minCount;
