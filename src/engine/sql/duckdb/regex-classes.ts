/** Sets of characters, as first and last code points. */
export type Ranges = readonly (readonly [first: number, last: number])[];

export const CONTROL_ESCAPES: Partial<Record<string, number>> = {
  a: 0x07,
  t: 0x09,
  n: 0x0a,
  f: 0x0c,
  r: 0x0d,
  e: 0x1b,
};

const escaped = (code: number): string => `\\x{${code.toString(16)}}`;

/** Ranges as RE2 reads them between brackets. */
export const writeRanges = (ranges: Ranges): string =>
  ranges
    .map(([first, last]) => escaped(first) + (last > first ? `-${escaped(last)}` : ""))
    .join("") || "\\P{Any}";

/** Java's `\d`, `\h`, `\s`, `\v` and `\w`: each pair of characters is a range, in ascending order. */
const shorthands: Partial<Record<string, string>> = {
  d: "09",
  h: "\t\t  \xa0\xa0\u1680\u1680\u180e\u180e\u2000\u200a\u202f\u202f\u205f\u205f\u3000\u3000",
  s: "\t\r  ",
  v: "\n\r\x85\x85\u2028\u2029",
  w: "09AZ__az",
};

/** The class that a letter names after a backslash. A capital names all other characters. */
export function shorthand(letter: string): Ranges {
  const lower = letter.toLowerCase();
  const bounds = Array.from(shorthands[lower] ?? "", (bound) => bound.charCodeAt(0));
  const edges =
    letter === lower ? bounds : [0, ...bounds.map((code, i) => code + (i % 2 ? 1 : -1)), 0x10ffff];
  return edges.flatMap((code, i) => (i % 2 ? [] : [[code, edges[i + 1] ?? code]]));
}

/** What Java's `.` does not match, and what its `$` may stand before. */
export const LINE_BREAKS = "\n\r\x85\u2028\u2029";

export const rangesOf = (characters: string): Ranges =>
  Array.from(characters, (it) => [it.charCodeAt(0), it.charCodeAt(0)]);

/** Stands for a line feed in a disguised text. No named class tells it from a line break. */
export const STAND_IN = "\x10";

/** How the last line break of a text starts. */
export type LastBreak = "\n" | "\r";

/**
 * Java's `$` matches before the last line break, and RE2's before every line feed. So a text is
 * disguised: its last break becomes its only line feed, and other line feeds become `STAND_IN`.
 * These ranges match in that text what the given ones match in the real one.
 */
export function disguised(ranges: Ranges, lastBreak: LastBreak): Ranges {
  const has = (character: string): boolean =>
    ranges.some(
      ([first, last]) => first <= character.charCodeAt(0) && character.charCodeAt(0) <= last,
    );
  const without = (from: Ranges, character: string): Ranges => {
    const code = character.charCodeAt(0);
    return from
      .flatMap(([first, last]): Ranges => [
        [first, Math.min(last, code - 1)],
        [Math.max(first, code + 1), last],
      ])
      .filter(([first, last]) => first <= last);
  };
  const added = (has(lastBreak) ? "\n" : "") + (has("\n") ? STAND_IN : "");
  return [...without(without(ranges, "\n"), STAND_IN), ...rangesOf(added)];
}

/** Java ignores the case of ASCII letters only, where RE2 would ignore that of all. */
export function inBothCases(first: number, last: number): Ranges {
  const shifted = (from: string, to: string, by: number): Ranges => {
    const [low, high] = [Math.max(first, from.charCodeAt(0)), Math.min(last, to.charCodeAt(0))];
    return low <= high ? [[low + by, high + by]] : [];
  };
  return [[first, last], ...shifted("A", "Z", 32), ...shifted("a", "z", -32)];
}

const POSIX_NAMES =
  /^(?:Lower|Upper|ASCII|Alpha|Digit|Alnum|Punct|Graph|Print|Blank|Cntrl|XDigit)$/;
const CATEGORIES = /^(?:Is)?(L[lmotu]?|M[cen]?|N[dlo]?|P[cdefios]?|S[ckmo]?|Z[lps]?|C[cf])$/;

/** The class `\p{name}`, or all other characters, if RE2 has the same one. */
export function namedClass(name: string, negated: boolean): string | undefined {
  if (POSIX_NAMES.test(name)) return `[:${negated ? "^" : ""}${name.toLowerCase()}:]`;
  const category = CATEGORIES.exec(name)?.[1];
  return category && `\\${negated ? "P" : "p"}{${category}}`;
}
