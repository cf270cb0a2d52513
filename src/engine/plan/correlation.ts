import { type Operator, termsOf } from "./operator.js";
import { attributesOf } from "./term.js";

/** The operators that read columns of a query around them. `nodes` has each after its inputs. */
export function correlatedOperators(nodes: readonly Operator[]): ReadonlySet<Operator> {
  const unmet = new Map<Operator, readonly number[]>();
  if (!nodes.some((node) => node.kind === "probe" && node.correlated.length > 0)) return new Set();
  for (const node of nodes) {
    const inputs: readonly Operator[] = node.inputs;
    const own = termsOf(node).flatMap((term) => attributesOf(term).map(({ id }) => id));
    const given = new Set(inputs.flatMap(({ output }) => output.map(({ id }) => id)));
    const below = inputs.flatMap((input) => unmet.get(input) ?? []);
    const ids = [...new Set([...own, ...below])].filter((id) => !given.has(id));
    if (ids.length > 0) unmet.set(node, ids);
  }
  return new Set(unmet.keys());
}
