import type { Field } from "../types/data-type.js";

/** Turns columns into `length` objects, with a key for each field. */
type ObjectBuilder = (
  columns: readonly (readonly unknown[])[],
  length: number,
) => Record<string, unknown>[];

const builders = new WeakMap<readonly Field[], ObjectBuilder>();

/** An object literal is several times as fast as setting keys in a loop, so one is generated. */
function compile(names: readonly string[]): ObjectBuilder {
  // Only a computed `__proto__` makes an own key; the plain form sets the prototype.
  const key = (name: string): string =>
    name === "__proto__" ? '["__proto__"]' : JSON.stringify(name);
  const body = `
    ${names.map((_, i) => `const c${i} = columns[${i}];`).join(" ")}
    const objects = new Array(length);
    for (let i = 0; i < length; i++) {
      objects[i] = { ${names.map((name, i) => `${key(name)}: c${i}[i]`).join(", ")} };
    }
    return objects;`;
  try {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- names enter only as JSON text
    return new Function("columns", "length", body) as ObjectBuilder;
  } catch (error) {
    if (!(error instanceof EvalError)) throw error;
    // Node was started with --disallow-code-generation-from-strings.
    return (columns, length) =>
      Array.from({ length }, (_, row) =>
        Object.fromEntries(names.map((name, i) => [name, columns[i]?.[row]])),
      );
  }
}

/** The builder for objects with these fields. Of two fields with one name, the last wins. */
export function objectBuilder(fields: readonly Field[]): ObjectBuilder {
  let builder = builders.get(fields);
  if (builder === undefined) {
    builder = compile(fields.map((field) => field.name));
    builders.set(fields, builder);
  }
  return builder;
}
