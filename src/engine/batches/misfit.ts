import { inspect } from "node:util";

/** A value that its type cannot hold. Each enclosing level restates where it stands. */
export class Misfit extends Error {
  constructor(
    readonly index: number,
    readonly value: unknown,
    /** Completes "expected ...". */
    readonly expected: string,
    /** The way from the value at `index` down to this one, such as `.tags[2]`. */
    readonly path = "",
  ) {
    super(`expected ${expected}`);
  }
}

/** Encodes a child, and moves any misfit from the child's index to the parent's. */
export function within<A>(encode: () => A, place: (index: number) => [number, string]): A {
  try {
    return encode();
  } catch (error) {
    if (!(error instanceof Misfit)) throw error;
    const [index, step] = place(error.index);
    throw new Misfit(index, error.value, error.expected, step + error.path);
  }
}

/** A value as a message shows it: on one line, and cut short. */
export function shown(value: unknown): string {
  if (typeof value === "string") {
    return value.length > 80 ? `${JSON.stringify(value.slice(0, 80))}...` : JSON.stringify(value);
  }
  return inspect(value, {
    depth: 1,
    breakLength: Infinity,
    maxArrayLength: 8,
    maxStringLength: 40,
  });
}
