import { defined } from "../errors/defined.js";

interface Linked<N> {
  readonly inputs: readonly N[];
}

/**
 * Every node under `root` once, each after its inputs. Plans can be thousands of steps deep and
 * can share nodes, so this neither recurses nor repeats.
 */
export function inputsFirst<N extends Linked<N>>(
  root: N,
  inputsOf: (node: N) => readonly N[] = (node) => node.inputs,
): N[] {
  const ordered: N[] = [];
  const entered = new Set<N>();
  const stack: (readonly [node: N, leaving: boolean])[] = [[root, false]];
  for (let top = stack.pop(); top !== undefined; top = stack.pop()) {
    const [node, leaving] = top;
    if (leaving) ordered.push(node);
    else if (!entered.has(node)) {
      entered.add(node);
      stack.push([node, true]);
      for (const input of inputsOf(node).toReversed()) stack.push([input, false]);
    }
  }
  return ordered;
}

/** Computes a result for each node from those of its inputs, and returns the root's. */
export function foldPlan<N extends Linked<N>, R>(
  root: N,
  step: (node: N, inputs: readonly R[]) => R,
  inputsOf: (node: N) => readonly N[] = (node) => node.inputs,
): R {
  const results = new Map<N, R>();
  for (const node of inputsFirst(root, inputsOf)) {
    const inputs = inputsOf(node).map((input) => defined(results.get(input)));
    results.set(node, step(node, inputs));
  }
  return defined(results.get(root));
}
