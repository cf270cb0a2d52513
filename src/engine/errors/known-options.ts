import { AnalysisError } from "./errors.js";
import { quoted, suggestion } from "./nearest-name.js";
import { wrongArgument } from "./wrong-argument.js";

/** Refuses a misspelt option, which would otherwise be silently ignored. */
export function requireKnownOptions(
  what: string,
  options: unknown,
  known: readonly string[],
): void {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw wrongArgument(`The options of ${what}`, `an object (${known.join(", ")})`, options);
  }
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown === undefined) return;
  throw new AnalysisError({
    message: `${what} has no option ${quoted(unknown)}. ${suggestion(unknown, known)}`,
  });
}
