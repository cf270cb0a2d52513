import type { Operator } from "../../plan/operator.js";

/** The rows of the largest table that some steps filter or join, or NaN if that is not known. */
export function largestTable(node: Operator): number {
  if (node.kind === "scan") return node.table.rowCount ?? NaN;
  const keepsRows = node.kind === "projection" || node.kind === "selection" || node.kind === "join";
  return keepsRows ? Math.max(...node.inputs.map(largestTable)) : NaN;
}
