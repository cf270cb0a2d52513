import type { Progress } from "../../backend.js";
import type { ExecutePlanResponse } from "./protocol/execution.js";

/**
 * Follows one query, and reports the share of its tasks that are done. Spark plans stages as it
 * goes, so that share can fall: only a rise is reported, and 1 only at the end.
 */
export function followProgress(
  report: (progress: Progress) => void,
): (response: ExecutePlanResponse) => void {
  let last = 0;
  return ({ executionProgress, resultComplete }) => {
    if (resultComplete && last > 0) report({ fraction: 1 });
    let [done, all] = [0, 0];
    for (const stage of executionProgress?.stages ?? []) {
      all += Number(stage.numTasks ?? 0n);
      done += Number((stage.done ? stage.numTasks : stage.numCompletedTasks) ?? 0n);
    }
    const fraction = done / all;
    if (fraction > last && fraction < 1) report({ fraction: (last = fraction) });
  };
}
