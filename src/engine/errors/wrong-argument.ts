// The compiler refuses these mistakes. Untyped JavaScript, and habits from PySpark, still make them.
import { AnalysisError } from "./errors.js";

/** Only the kind is shown, since the value may be huge, or a secret. */
function kindOf(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (Array.isArray(value)) return "an array";
  if (typeof value !== "object") return `a ${typeof value}`;
  const tag = Object.prototype.toString.call(value).slice("[object ".length, -1);
  return tag === "Object" ? "an object" : `an instance of ${tag}`;
}

export const wrongArgument = (what: string, expected: string, value: unknown): AnalysisError =>
  new AnalysisError({ message: `${what} must be ${expected}, not ${kindOf(value)}.` });

/** Whether a value holds its data in named properties, as an array, a Map or a Date does not. */
export const isRecord = (value: unknown): boolean =>
  Object.prototype.toString.call(value) === "[object Object]";

export function requireString(what: string, value: string): string {
  if (typeof value === "string") return value;
  throw wrongArgument(what, "a string", value);
}

export const requireName = (name: string): string => requireString("A column's name", name);

export function requireArray<A>(what: string, value: readonly A[]): readonly A[] {
  if (Array.isArray(value)) return value as readonly A[];
  throw wrongArgument(what, "an array", value);
}

export function requireIterable<A>(what: string, value: Iterable<A>): Iterable<A> {
  if (Symbol.iterator in Object(value) && typeof value !== "string") return value;
  throw wrongArgument(what, "an array or another iterable", value);
}

export function requireFunction(what: string, value: unknown): void {
  if (typeof value !== "function") throw wrongArgument(what, "a function", value);
}

/** The entries of an argument such as `{ age: 0 }`, which is its `example`. */
export function entriesOf<A>(
  verb: string,
  example: string,
  value: Readonly<Record<string, A>>,
): [string, A][] {
  if (isRecord(value)) return Object.entries(value);
  throw wrongArgument(`The argument of ${verb}`, `an object such as ${example}`, value);
}
