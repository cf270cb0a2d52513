import { afterAll, beforeAll } from "vitest";
import { EngineSession } from "../../src/engine/api/engine-session.js";
import { alias, type Expression } from "../../src/engine/plan/expression.js";
import type { Relation } from "../../src/engine/plan/relation.js";
import type { DataType } from "../../src/engine/types/data-type.js";

export const range = (end: number): Relation => ({ kind: "range", inputs: [], end });

/** A table of nullable columns. */
export const table = (columns: Record<string, [DataType, unknown[]]>): Relation => ({
  kind: "local",
  inputs: [],
  fields: Object.entries(columns).map(([name, [type]]) => ({ name, type, nullable: true })),
  columns: Object.values(columns).map(([, values]) => values),
});

/** Opens a session for the tests of one file, and gives ways to run plans on it. */
export function useEvaluator() {
  let session: EngineSession;
  beforeAll(async () => void (session = await EngineSession.open()));
  afterAll(() => session.stop());
  const rows = async (plan: Relation) =>
    (await session.frameOf(plan).collect()).map((row) => row.toJSON());
  const values = async (expression: Expression, input = range(1)) => {
    const plan: Relation = { kind: "project", inputs: [input], columns: [alias(expression, "x")] };
    return (await session.frameOf(plan).collect()).map((row) => row.get(0));
  };
  return { rows, values };
}
