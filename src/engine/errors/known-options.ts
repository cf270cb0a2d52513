import { AnalysisError } from "./errors.js";
import { quoted, suggestion } from "./nearest-name.js";

/** Refuses a misspelt option, which would otherwise be silently ignored. */
export function requireKnownOptions(what: string, options: object, known: readonly string[]): void {
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown === undefined) return;
  throw new AnalysisError({
    message: `${what} has no option ${quoted(unknown)}. ${suggestion(unknown, known)}`,
  });
}
