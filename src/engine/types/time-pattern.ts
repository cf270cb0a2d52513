import { AnalysisError } from "../errors/errors.js";
import { quoted } from "../errors/nearest-name.js";

/** How many times each letter of Java's patterns may be repeated in Spark. */
const COUNTS = {
  G: [1, 2, 3, 4],
  y: [1, 2, 3, 4, 5, 6],
  Q: [1, 2, 3, 4],
  q: [1, 2, 3, 4],
  M: [1, 2, 3, 4],
  L: [1, 2, 3, 4],
  D: [1, 2, 3],
  d: [1, 2],
  E: [1, 2, 3, 4],
  F: [1],
  a: [1],
  H: [1, 2],
  k: [1, 2],
  h: [1, 2],
  K: [1, 2],
  m: [1, 2],
  s: [1, 2],
  S: [1, 2, 3, 4, 5, 6, 7, 8, 9],
  V: [2],
  z: [1, 2, 3, 4],
  O: [1, 4],
  X: [1, 2, 3, 4, 5],
  x: [1, 2, 3, 4, 5],
  Z: [1, 2, 3, 4, 5],
};

export type Letter = keyof typeof COUNTS;

/** A run of one letter, such as `yyyy`. */
export interface PatternField {
  readonly kind: "field";
  readonly letter: Letter;
  readonly count: number;
}

/** A part of a pattern. `open` and `close` enclose an optional section, and always pair up. */
export type PatternToken =
  | PatternField
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "open" | "close" };

export type PatternUse = "format" | "parse";

const isLetter = (letter: string): letter is Letter => Object.hasOwn(COUNTS, letter);

/** Splits one of Java's patterns of dates and times, and refuses what Spark refuses. */
export function readPattern(pattern: string, use: PatternUse): PatternToken[] {
  const refuse = (why: string): never => {
    throw new AnalysisError({
      errorClass: errorClassOf(pattern),
      message: `In the pattern ${quoted(pattern)}: ${why}.`,
    });
  };
  const tokens: PatternToken[] = [];
  let depth = 0;
  for (const [piece] of pattern.matchAll(/([A-Za-z])\1*|'(?:[^']|'')*'(?!')|./gsu)) {
    if (/^[A-Za-z]/.test(piece)) tokens.push(fieldOf(piece, use, refuse));
    else if (piece === "[" || piece === "]") {
      depth += piece === "[" ? 1 : -1;
      if (depth < 0) refuse('"]" closes no "["');
      tokens.push({ kind: piece === "[" ? "open" : "close" });
    } else if (piece === "'") refuse("a quote is not closed. Write '' for an apostrophe");
    else if ("#{}".includes(piece)) refuse(`${quoted(piece)} is reserved. Put it in single quotes`);
    else tokens.push({ kind: "text", text: unquoted(piece) });
  }
  return [...tokens, ...Array.from({ length: depth }, () => ({ kind: "close" }) as const)];
}

const unquoted = (piece: string): string =>
  (piece.startsWith("'") && piece !== "''" ? piece.slice(1, -1) : piece).replaceAll("''", "'");

function fieldOf(run: string, use: PatternUse, refuse: (why: string) => never): PatternField {
  const letter = run.charAt(0);
  const name = `the letter ${quoted(letter)}`;
  if ("YWwuec".includes(letter)) {
    refuse(`${name} counts by weeks, which Spark refuses. Use y for the year, and E for the day`);
  }
  if (!isLetter(letter)) return refuse(`${name} has no meaning. Put plain text in single quotes`);
  if (use === "parse" && "EFQq".includes(letter)) refuse(`${name} can be written but not read`);
  if (!COUNTS[letter].includes(run.length)) {
    const forms = COUNTS[letter].map((count) => letter.repeat(count));
    refuse(`${quoted(run)} has no meaning. Choose from ${forms.join(", ")}`);
  }
  return { kind: "field", letter, count: run.length };
}

/** Spark has a class of its own for the wrong patterns that its version 2 took. */
function errorClassOf(pattern: string): string {
  const bare = pattern.replaceAll(/'[^']*'/g, "");
  return /[ec]/.test(bare) || !/['ABCIJNOPQRTUVbfgijlnopqrtvx]|X{4}/.test(bare)
    ? "INCONSISTENT_BEHAVIOR_CROSS_VERSION.DATETIME_PATTERN_RECOGNITION"
    : "INVALID_DATETIME_PATTERN.WITH_SUGGESTION";
}

/** Whether years count from the start of their era, and so are never zero or less. */
export const hasEra = (tokens: readonly PatternToken[]): boolean =>
  tokens.some((token) => token.kind === "field" && token.letter === "G");

/** The names of the eras, the earlier one first. */
export const eraNames = (count: number): readonly [string, string] =>
  count === 4 ? ["Before Christ", "Anno Domini"] : ["BC", "AD"];

/** `Z` is another spelling of `xx`, `OOOO` or `XXXXX`, by its count. */
export function offsetStyle({ letter, count }: PatternField): readonly [Letter, number] {
  if (letter !== "Z") return [letter, count];
  return count < 4 ? ["x", 2] : [count === 4 ? "O" : "X", count];
}
