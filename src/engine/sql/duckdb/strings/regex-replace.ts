import type { Operand } from "../../dialect.js";
import { bind, mapList } from "../binding.js";
import type { Regex } from "../java-regex.js";
import { STAND_IN } from "../regex-classes.js";
import { fail, quote } from "../text.js";
import { glued, literalIn, refuseRow } from "./characters.js";
import { isFound, MOST_GROUPS } from "./regex-extract.js";
import { allMatches, indexesOf, matchIn, partBefore } from "./regex-matches.js";
import { type Search, searching } from "./regex-search.js";

/** What takes the place of a match: the SQL of texts, and the numbers of groups. */
type Template = readonly (string | number)[];

/** Reads `$1`, `${name}` and `\x` as Java does. It gives `undefined` where Java fails. */
function readTemplate(replacement: string, { groups }: Regex): Template | undefined {
  const template: (string | number)[] = [];
  const tokens = /((?:[^\\$]|\\.)+)|\$(\d+)|\$\{(\w+)\}|./gsu;
  for (const [, plain, digits, name] of replacement.matchAll(tokens)) {
    if (plain !== undefined) template.push(quote(plain.replace(/\\(.)/gsu, "$1")));
    else if (name !== undefined && groups.includes(name)) template.push(groups.indexOf(name) + 1);
    else if (digits === undefined || Number(digits[0]) > groups.length) return undefined;
    else {
      let size = digits.length;
      while (Number(digits.slice(0, size)) > groups.length) size--;
      template.push(Number(digits.slice(0, size)), quote(digits.slice(size)));
    }
  }
  return template;
}

function replaceEach(search: Search, template: Template): string {
  const { regex, hide, show } = search;
  const groups = [...new Set(template.filter((part) => typeof part === "number"))];
  const skipsNone = !regex.matchesEmpty || regex.onlyAtStart === true;
  if (skipsNone && groups.every((group) => group <= MOST_GROUPS)) {
    const rewrite = template.map((part) =>
      typeof part === "number" ? `'\\${part}'` : `replace(${hide(part)}, '\\', '\\\\')`,
    );
    const args = [search.text, quote(regex.source), rewrite.join(" || ") || "''", "'g'"];
    return show(`regexp_replace(${args.join(", ")})`);
  }
  const replaced = bind(search.text, (text) =>
    bind(allMatches({ ...search, text }, groups), (matches) => {
      const pieces = mapList(indexesOf(matches), (i) => {
        const match = matchIn(`${matches}[${i}]`, groups);
        const filled = template.map((it) => (typeof it === "number" ? match.group(it) : hide(it)));
        return [partBefore(text, matches, i), ...filled].join(" || ");
      });
      return `${glued(pieces)} || ${partBefore(text, matches, `len(${matches}) + 1`)}`;
    }),
  );
  return show(replaced);
}

/** Spark minds a wrong replacement only once the pattern matches. */
function replaceAll(search: Search, replacement: Operand): string {
  const known = literalIn(replacement);
  const unless = (isWrong: string, error: string, result: string): string =>
    `CASE WHEN ${isWrong} AND ${isFound(search)} THEN ${error} ELSE ${result} END`;
  if (typeof known === "string" && !known.includes(STAND_IN)) {
    const template = readTemplate(known, search.regex);
    if (template !== undefined) return replaceEach(search, template);
    const why =
      `The replacement '${known}' is not valid: $ must name a group of the pattern, ` +
      "and \\ must have a character after it. For a plain $, write \\$.";
    return unless("true", fail("INVALID_REGEXP_REPLACE", why), search.show(search.text));
  }
  const special = search.regex.anchors.has("lineEnd") ? `[$\\\\${STAND_IN}]` : "[$\\\\]";
  return unless(
    `regexp_matches(${replacement}, '${special}')`,
    refuseRow("read $, \\ or U+0010 in this replacement of regexp_replace"),
    `CASE WHEN ${replacement} IS NOT NULL THEN ${replaceEach(search, [`${replacement}`])} END`,
  );
}

/** Spark's `regexp_replace`, which takes the text from `position` on for the whole. */
export function regexpReplace(
  text: Operand,
  pattern: Operand,
  replacement: Operand,
  position: Operand,
): string {
  const replaced = (part: string): string =>
    searching("regexp_replace", part, pattern, (search) => replaceAll(search, replacement));
  if (literalIn(position) === 1) return replaced(`${text}`);
  const kept = `left(${text}, ${position} - 1)`;
  return (
    `CASE WHEN ${pattern} IS NULL OR ${replacement} IS NULL THEN NULL ` +
    `WHEN length(${text}) < ${position} THEN ${text} ` +
    `ELSE ${kept} || ${replaced(`substr(${text}, ${position})`)} END`
  );
}
