import { AnalysisError } from "../errors/errors.js";
import type { Relation } from "../plan/relation.js";
import { hasRepeatableOrder } from "../plan/row-order.js";

export interface SplitOptions {
  /** The same seed gives the same split of the same data. Default: a random one. */
  readonly seed?: number;
}

/**
 * Each part keeps its own range of one draw for each row position. The parts are separate
 * queries, so they are disjoint and complete only if all see the same rows in the same order.
 * Where the plan does not promise that, its rows are sorted and computed once.
 */
export function splitPlan(
  plan: Relation,
  weights: readonly number[],
  { seed = Math.floor(Math.random() * 2 ** 31) }: SplitOptions,
): Relation[] {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  if (!weights.every((weight) => weight >= 0) || !(total > 0 && total < Infinity)) {
    throw new AnalysisError({
      message: `randomSplit needs finite weights from 0 up, not all of them 0, but got [${weights.join(", ")}].`,
    });
  }
  if (!Number.isSafeInteger(seed)) {
    throw new AnalysisError({ message: `A seed must be a whole number, but is ${seed}.` });
  }
  const input: Relation = hasRepeatableOrder(plan)
    ? plan
    : { kind: "cache", inputs: [{ kind: "sortByAll", inputs: [plan] }] };
  let reached = 0;
  return weights.map((weight) => {
    const lower = reached / total;
    reached += weight;
    return { kind: "sample", inputs: [input], lower, upper: reached / total, seed };
  });
}
