import type { Term } from "../../plan/term.js";
import type { Param } from "../entry.js";
import * as param from "../params.js";

/** A timestamp with or without a zone, in its own type. */
export const anyTimestamp: Param = {
  expects: "a timestamp",
  accept: (type) => (type.kind === "timestampNtz" ? type : param.timestamp.accept(type)),
};

export const NO_TIME_TYPE = "It takes no value of Spark's type TIME.";

/** A word that says what a function does, such as a unit. */
export const keyword: Param = param.constant(param.string);

/** A string, where a plain one is a value: a pattern, a zone or the like. */
export const text: Param = param.value(param.string);

/** The value of a term that is a constant string. */
export const knownText = (term: Term): string | undefined =>
  term.kind === "constant" && typeof term.value === "string" ? term.value : undefined;

/** A table from each of several words, which are given with spaces between them. */
export const byWord = <T>(rows: readonly (readonly [words: string, value: T])[]): Map<string, T> =>
  new Map(rows.flatMap(([words, value]) => words.split(" ").map((word) => [word, value] as const)));
