/**
 * Compiles a function, in which users' names must stand only as JSON text. Gives `undefined` if
 * Node was started with --disallow-code-generation-from-strings.
 */
export function generateFunction(parameters: string, body: string): unknown {
  try {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- names enter only as JSON text
    return new Function(parameters, body);
  } catch (error) {
    if (error instanceof EvalError) return undefined;
    throw error;
  }
}

/** A name as the key of an object literal. A plain `__proto__` would set the prototype instead. */
export const literalKey = (name: string): string =>
  name === "__proto__" ? '["__proto__"]' : JSON.stringify(name);
