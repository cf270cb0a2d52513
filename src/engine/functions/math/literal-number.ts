import type { Term } from "../../plan/term.js";

/** The number that a constant parameter was given, before any conversion. Null counts as 0. */
export function literalNumber(term: Term): number {
  if (term.kind === "constant") return Number(term.value);
  return term.args[0] === undefined ? NaN : literalNumber(term.args[0]);
}
