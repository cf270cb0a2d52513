import { vi } from "vitest";
import { PlanQueries } from "../../src/engine/runtime/plan-queries.js";

/** The SQL of the last query whose rows an action reads. */
export async function sentSql(action: () => Promise<unknown>): Promise<string> {
  const run = vi.spyOn(PlanQueries.prototype, "run");
  try {
    await action();
    return run.mock.lastCall![0].sql;
  } finally {
    run.mockRestore();
  }
}
