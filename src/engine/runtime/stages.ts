import * as Effect from "effect/Effect";
import type { Scoped, Table } from "../backend/backend.js";
import { defined } from "../errors/defined.js";
import { correlatedOperators } from "../plan/correlation.js";
import { kept, type Operator, projection, scanOf, withInputs } from "../plan/operator.js";
import { inputsFirst } from "../plan/traverse.js";

/** Both engines plan nested queries in more than linear time, and in the end overflow their stacks. */
const MOST_NESTED = 64;

/** A query repeats a shared part wherever it is read, which could double its size at every step. */
const MOST_REPEATED = 48;

/** DuckDB's time to plan stacked aggregations doubles with each one, so each counts as this many levels. */
const AGGREGATION_LEVELS = 5;

interface Part {
  readonly node: Operator;
  readonly depth: number;
  readonly size: number;
}

/**
 * Cuts a plan that is too big for one query into stages. Each is computed into a table, which the
 * next one reads. A plan of ordinary size comes back as it is.
 */
export const inStages = Effect.fnUntraced(function* (
  root: Operator,
  store: (stage: Operator) => Scoped<Table>,
) {
  const nodes = inputsFirst(root);
  const readers = new Map<Operator, number>();
  for (const input of nodes.flatMap((node): readonly Operator[] => node.inputs)) {
    readers.set(input, (readers.get(input) ?? 0) + 1);
  }

  const correlated = correlatedOperators(nodes);
  const parts = new Map<Operator, Part>();
  for (const original of nodes) {
    const inputs = original.inputs.map((input) => defined(parts.get(input)));
    const node = withInputs(
      original,
      inputs.map((input) => input.node),
    );
    const levels = node.kind === "aggregation" ? AGGREGATION_LEVELS : 1;
    const depth = levels + Math.max(0, ...inputs.map((input) => input.depth));
    const size = inputs.reduce((sum, input) => sum + input.size, 1);
    const repeated = size * ((readers.get(original) ?? 1) - 1);
    const isSmall = depth < MOST_NESTED && repeated < MOST_REPEATED;
    if (original === root || isSmall || correlated.has(original)) {
      parts.set(original, { node, depth, size });
      continue;
    }
    const { output } = node;
    const table = yield* store(projection(node, output.map(kept)));
    parts.set(original, { node: scanOf(table, output), depth: 1, size: 1 });
  }
  return defined(parts.get(root)).node;
});
