/** Asserts an invariant that the compiler cannot see, such as an index being in range. */
export function defined<A>(value: A | undefined): A {
  if (value === undefined) throw new Error("typedset has a bug: a required value is missing.");
  return value;
}
