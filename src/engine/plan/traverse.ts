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
  const { trunk, fork } = trunkOf(root, inputsOf);
  return fork === undefined ? trunk : branchesOf(fork, inputsOf).concat(trunk);
}

/**
 * The nodes from the root down to the first `fork`, which has several inputs, lowest first. Most
 * plans have nothing else, and none of these can be reached twice, so they need no bookkeeping.
 */
function trunkOf<N>(root: N, inputsOf: (node: N) => readonly N[]): { trunk: N[]; fork?: N } {
  const trunk: N[] = [];
  let node: N | undefined = root;
  while (node !== undefined) {
    const inputs = inputsOf(node);
    if (inputs.length > 1) return { trunk: trunk.reverse(), fork: node };
    trunk.push(node);
    node = inputs[0];
  }
  return { trunk: trunk.reverse() };
}

function branchesOf<N>(fork: N, inputsOf: (node: N) => readonly N[]): N[] {
  const ordered: N[] = [];
  const entered = new Set<N>();
  const stack: (readonly [node: N, leaving: boolean])[] = [[fork, false]];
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
  const { trunk, fork } = trunkOf(root, inputsOf);
  let below: R[] = [];
  if (fork !== undefined) {
    const results = new Map<N, R>();
    for (const node of branchesOf(fork, inputsOf)) {
      const inputs = inputsOf(node).map((input) => defined(results.get(input)));
      results.set(node, step(node, inputs));
    }
    below = [defined(results.get(fork))];
  }
  for (const node of trunk) below = [step(node, below)];
  return defined(below[0]);
}
