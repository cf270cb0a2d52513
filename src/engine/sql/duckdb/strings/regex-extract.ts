import type { Operand } from "../../dialect.js";
import { mapList } from "../binding.js";
import { fail, quote } from "../text.js";
import { literalIn } from "./characters.js";
import { allMatches, matchIn } from "./regex-matches.js";
import type { Search } from "./regex-search.js";

/** The highest group that DuckDB can name, other than in `regexp_extract_all`. */
export const MOST_GROUPS = 9;

/** Without the group, DuckDB turns simple patterns into LIKE, and loses an anchor in the middle. */
export const isFound = ({ text, regex }: Search): string =>
  `regexp_matches(${text}, ${quote(`(${regex.source})`)})`;

export const firstMatch = ({ text, regex, show }: Search, group = 0): string =>
  show(`regexp_extract(${text}, ${quote(regex.source)}, ${group})`);

/** A group of every match, of which one that took no part is empty. */
export function everyMatch(search: Search, group: string): string {
  const { text, regex, show } = search;
  if (regex.matchesEmpty) {
    return mapList(allMatches(search, [group]), (it) => show(matchIn(it, [group]).group(group)));
  }
  const all = `regexp_extract_all(${text}, ${quote(regex.source)}, ${group})`;
  return mapList(all, (it) => show(`coalesce(${it}, '')`));
}

/** Spark minds a wrong group only once the pattern matches. */
function withGroup(search: Search, group: Operand, found: string, otherwise: string): string {
  const most = search.regex.groups.length;
  const why = `, but the pattern has groups from 0, the whole match, to ${most}.`;
  const wrong = fail(
    "INVALID_PARAMETER_VALUE.REGEX_GROUP_INDEX",
    "The group is ",
    { sql: `${group}` },
    why,
  );
  return (
    `CASE WHEN ${group} BETWEEN 0 AND ${most} THEN ${found} ` +
    `WHEN ${group} IS NULL OR ${search.text} IS NULL THEN NULL ` +
    `WHEN ${isFound(search)} THEN ${wrong} ELSE ${otherwise} END`
  );
}

export function extract(search: Search, group: Operand): string {
  const { text, regex, show } = search;
  const known = literalIn(group);
  if (
    typeof known === "number" &&
    known >= 0 &&
    known <= Math.min(regex.groups.length, MOST_GROUPS)
  ) {
    return firstMatch(search, known);
  }
  const first = `regexp_extract_all(${text}, ${quote(regex.source)}, ${group})[1]`;
  return withGroup(search, group, `coalesce(${show(first)}, left(${text}, 0))`, "''");
}

export const extractAll = (search: Search, group: Operand): string =>
  withGroup(search, group, everyMatch(search, `${group}`), "[]");

/** Where the first match starts, counting from 1, or 0 if there is none. */
export function firstPlace(search: Search): string {
  const pattern = quote(`^((?s:.*?))(?:${search.regex.source})`);
  const before = `regexp_extract(${search.text}, ${pattern}, 1)`;
  return `CASE ${isFound(search)} WHEN true THEN length(${before}) + 1 WHEN false THEN 0 END`;
}
