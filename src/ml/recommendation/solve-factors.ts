import { kernel } from "../../engine/workers/kernel.js";
import type { ALSParams } from "./als-options.js";
import { FactorSums } from "./factor-sums.js";
import type { Grouped } from "./group-ratings.js";
import { NormalEquations } from "./normal-equations.js";

/** The sum of `y y'` over some factors, as `FactorSums` lays it out. */
export const gramKernel = kernel(
  import.meta.url,
  "gram",
  ({ factors, rank }: { readonly factors: Float32Array; readonly rank: number }): Float64Array => {
    const sums = new FactorSums(factors, rank);
    for (let i = 0; i < factors.length / rank; i++) sums.add(i, 1, 0);
    sums.flush();
    return sums.a.slice();
  },
);

export interface Solves {
  readonly side: Grouped;
  /** The range of the side's users or items to solve for. */
  readonly from: number;
  readonly to: number;
  /** The other side's factors, which are held still. */
  readonly others: Float32Array;
  /** Set for implicit ratings, where every pair counts: the sum of `y y'` over all the others. */
  readonly gram: Float64Array | undefined;
  readonly params: Pick<ALSParams, "rank" | "regParam" | "alpha" | "nonnegative">;
}

/** Sets each one's factors to their optimum. It gives false if a float cannot hold one. */
function solve({ side, from, to, others, gram, params }: Solves): boolean {
  const { starts, partners, ratings, factors } = side;
  const { rank, regParam, alpha, nonnegative } = params;
  const sums = new FactorSums(others, rank);
  const equations = new NormalEquations(sums.a, sums.b, rank);
  for (let own = from; own < to; own++) {
    if (gram === undefined) sums.a.fill(0);
    else sums.a.set(gram);
    sums.b.fill(0);
    let counted = 0;
    for (let at = starts[own] ?? 0, end = starts[own + 1] ?? 0; at < end; at++) {
      const rating = ratings[at] ?? 0;
      const partner = partners[at] ?? 0;
      if (gram === undefined) sums.add(partner, 1, rating);
      else {
        // The pair has a confidence of 1 in `gram` already. Only a rating above 0 is a liking.
        const extra = alpha * Math.abs(rating);
        sums.add(partner, extra, rating > 0 ? 1 + extra : 0);
      }
      if (gram === undefined || rating > 0) counted++;
    }
    sums.flush();
    equations.solve(counted * regParam, nonnegative);
    for (let j = 0; j < rank; j++) {
      const factor = Math.fround(equations.x[j] ?? 0);
      if (!Number.isFinite(factor)) return false;
      factors[own * rank + j] = factor;
    }
  }
  return true;
}

export const solveKernel = kernel(import.meta.url, "solve", solve);
