import { AnalysisError } from "../errors/errors.js";

/** How deep an expression may nest. Every walk of one recurses, in this library and in both engines. */
export const MAX_NESTING = 400;

/** How many nodes an expression may have, counting a shared part each time that it is used. */
const MAX_NODES = 1_000_000;

interface Tree {
  readonly args: readonly Tree[];
}

const measures = new WeakMap<Tree, readonly [depth: number, nodes: number]>();

function measure(tree: Tree): readonly [depth: number, nodes: number] {
  if (tree.args.length === 0) return [1, 1];
  let known = measures.get(tree);
  if (known === undefined) {
    let [depth, nodes] = [1, 1];
    for (const [inner, within] of tree.args.map(measure)) {
      [depth, nodes] = [Math.max(depth, inner + 1), nodes + within];
    }
    measures.set(tree, (known = [depth, nodes]));
  }
  return known;
}

/** Refuses an expression past the limits. Call it at each step of building one, so that it is cheap. */
export function requireShallow<E extends Tree>(expression: E): E {
  const [depth, nodes] = measure(expression);
  if (depth <= MAX_NESTING && nodes <= MAX_NODES) return expression;
  const excess =
    depth > MAX_NESTING
      ? `nests more than ${MAX_NESTING} deep`
      : `has more than ${MAX_NODES} parts`;
  throw new AnalysisError({
    errorClass: "FAILED_TO_PARSE_TOO_COMPLEX",
    message: `An expression ${excess}. Compute it in several steps.`,
  });
}
