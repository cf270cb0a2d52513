import * as Effect from "effect/Effect";
import type { ScanRequest } from "../backend/backend.js";
import { type Operator, type Scan, termsOf, withInputs } from "../plan/operator.js";
import { isVolatile } from "../plan/term.js";
import { foldPlan, inputsFirst } from "../plan/traverse.js";

type Step = ScanRequest["steps"][number];

/** A volatile term, such as a row's number, depends on which rows come before it. */
const isStep = (node: Operator): node is Step =>
  (node.kind === "projection" || node.kind === "selection" || node.kind === "slice") &&
  !termsOf(node).some(isVolatile);

/** Fetches the rows of the tables that wait to hear what the plan needs, and scans those instead. */
export const fetchScans = Effect.fnUntraced(function* (root: Operator) {
  const nodes = inputsFirst(root);
  if (!nodes.some((node) => node.kind === "scan" && node.table.fetch)) return root;
  const soleReaders = new Map<Operator, Operator | undefined>();
  for (const node of nodes) {
    for (const input of node.inputs) {
      soleReaders.set(input, soleReaders.has(input) ? undefined : node);
    }
  }

  const fetched = new Map<Operator, Scan>();
  for (const scan of nodes) {
    if (scan.kind !== "scan" || scan.table.fetch === undefined) continue;
    const steps: Step[] = [];
    for (let next = soleReaders.get(scan); next && isStep(next); next = soleReaders.get(next)) {
      steps.push(next);
    }
    const table = yield* scan.table.fetch({ scan, steps });
    fetched.set(scan, { ...scan, table, indices: [...scan.indices.keys()] });
  }
  return foldPlan<Operator, Operator>(
    root,
    (node, inputs) => fetched.get(node) ?? withInputs(node, inputs),
  );
});
