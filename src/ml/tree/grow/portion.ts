import { defined } from "../../../engine/errors/defined.js";
import { addArray, addTotals, type Totals } from "./totals.js";

/** What some neighbouring shards have of a node. */
export interface Portion {
  /** For each of the shards: how many rows. */
  readonly sizes: number[];
  readonly totals: Totals;
  readonly histogram: Float64Array | undefined;
}

/**
 * Joins the parts' portions of each node, which it uses up. It adds them half to half, so the sums
 * are the same whether one thread joins a whole power of 2 of parts, or several each join a share.
 */
export function joinPortions(parts: readonly (readonly Portion[])[]): readonly Portion[] {
  if (parts.length === 1) return defined(parts[0]);
  const first = joinPortions(parts.slice(0, parts.length / 2));
  const second = joinPortions(parts.slice(parts.length / 2));
  for (const [node, portion] of first.entries()) {
    const { sizes, totals, histogram } = defined(second[node]);
    portion.sizes.push(...sizes);
    addTotals(portion.totals, totals);
    if (portion.histogram !== undefined) addArray(portion.histogram, defined(histogram));
  }
  return first;
}
