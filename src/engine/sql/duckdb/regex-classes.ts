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
    .join("");

/** Java's `\d`, `\h`, `\s`, `\v` and `\w`: each pair of characters is a range, in ascending order. */
const shorthands: Partial<Record<string, string>> = {
  d: "09",
  h: "\t\t  \xa0\xa0\u1680\u1680\u180e\u180e\u2000\u200a\u202f\u202f\u205f\u205f\u3000\u3000",
  s: "\t\r  ",
  v: "\n\r\x85\x85\u2028\u2029",
  w: "09AZ__az",
};

/** The class that a letter names after a backslash. A capital names all other characters. */
export function shorthand(letter: string): string {
  const lower = letter.toLowerCase();
  const bounds = Array.from(shorthands[lower] ?? "", (bound) => bound.charCodeAt(0));
  const edges =
    letter === lower ? bounds : [0, ...bounds.map((code, i) => code + (i % 2 ? 1 : -1)), 0x10ffff];
  return writeRanges(edges.flatMap((code, i) => (i % 2 ? [] : [[code, edges[i + 1] ?? code]])));
}

const POSIX_NAMES =
  /^(?:Lower|Upper|ASCII|Alpha|Digit|Alnum|Punct|Graph|Print|Blank|Cntrl|XDigit|Space)$/;
const CATEGORIES = /^(?:Is)?(L[lmotu]?|M[cen]?|N[dlo]?|P[cdefios]?|S[ckmo]?|Z[lps]?|C[cf])$/;

/** The class `\p{name}`, or all other characters, if RE2 has the same one. */
export function namedClass(name: string, negated: boolean): string | undefined {
  if (POSIX_NAMES.test(name)) return `[:${negated ? "^" : ""}${name.toLowerCase()}:]`;
  const category = CATEGORIES.exec(name)?.[1];
  return category && `\\${negated ? "P" : "p"}{${category}}`;
}
