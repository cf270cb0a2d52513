import type { Field } from "../types/data-type.js";
import { generateFunction, literalKey } from "./generate-function.js";

/** Turns columns into `length` objects, with a key for each field. */
type ObjectBuilder = (
  columns: readonly (readonly unknown[])[],
  length: number,
) => Record<string, unknown>[];

const builders = new WeakMap<readonly Field[], ObjectBuilder>();

/** Each action has fields of its own, but most programs ask for the same few lists of names. */
const recent = new Map<string, ObjectBuilder>();
const MOST_RECENT = 64;

/** An object literal is several times as fast as setting keys in a loop, so one is generated. */
function compile(names: readonly string[]): ObjectBuilder {
  const body = `
    ${names.map((_, i) => `const c${i} = columns[${i}];`).join(" ")}
    const objects = new Array(length);
    for (let i = 0; i < length; i++) {
      objects[i] = { ${names.map((name, i) => `${literalKey(name)}: c${i}[i]`).join(", ")} };
    }
    return objects;`;
  return (
    (generateFunction("columns, length", body) as ObjectBuilder | undefined) ??
    ((columns, length) =>
      Array.from({ length }, (_, row) =>
        Object.fromEntries(names.map((name, i) => [name, columns[i]?.[row]])),
      ))
  );
}

/** The builder for objects with these fields. Of two fields with one name, the last wins. */
export function objectBuilder(fields: readonly Field[]): ObjectBuilder {
  let builder = builders.get(fields);
  if (builder === undefined) {
    const names = fields.map((field) => field.name);
    const key = JSON.stringify(names);
    if (recent.size >= MOST_RECENT) recent.clear();
    builder = recent.get(key) ?? compile(names);
    recent.set(key, builder);
    builders.set(fields, builder);
  }
  return builder;
}
