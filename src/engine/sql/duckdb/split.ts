import type { Operand } from "../dialect.js";
import { bind, mapList } from "./binding.js";
import { filterList } from "./lists.js";
import { literalIn } from "./strings/characters.js";
import { allMatches, matchIn, partBefore } from "./strings/regex-matches.js";
import { type Search, searching } from "./strings/regex-search.js";
import { quote } from "./text.js";

/** Spark's `split`, whose pattern must be known before the query runs. */
export function split(text: Operand, pattern: Operand, limit: Operand): string {
  const source = literalIn(pattern);
  if (source === "") return limited(text, `string_split(${text}, '')`, "['']", limit);
  const isPlain = typeof source === "string" && !/[\\^$.|?*+()[{]/.test(source);
  return searching("split", `${text}`, pattern, (search) => {
    const { source: regex, matchesEmpty, anchors } = search.regex;
    // DuckDB's own split takes each rest of the text for a whole text.
    if (matchesEmpty || anchors.size > 0) return betweenMatches(search, limit);
    const parts = isPlain
      ? `string_split(${text}, ${pattern})`
      : `string_split_regex(${text}, ${quote(regex)})`;
    return limited(text, parts, `regexp_extract_all(${text}, ${quote(regex)})`, limit);
  });
}

/** At most `limit` parts, from the lists of all parts and of what stands between them. */
function limited(text: Operand, parts: string, separators: string, limit: Operand): string {
  const most = literalIn(limit);
  if (typeof most === "number" && most <= 0) return parts;
  return bind(parts, (all) => {
    const head = (list: string): string => `${list}[:${limit} - 1]`;
    const used = `length(array_to_string(${head(all)} || ${head(separators)}, ''))`;
    const fewer = `list_append(${head(all)}, substr(${text}, coalesce(${used}, 0) + 1))`;
    return (
      `CASE WHEN ${limit} <= 0 OR len(${all}) <= ${limit} THEN ${all} ` +
      `WHEN len(${all}) > ${limit} THEN ${fewer} END`
    );
  });
}

function betweenMatches(search: Search, limit: Operand): string {
  return bind(search.text, (text) => {
    // Java does not cut at an empty match at the very start.
    const all = filterList(allMatches({ ...search, text }), (it) => `${matchIn(it).end} > 0`);
    return bind(`${all}[:if(${limit} <= 0, 0, ${limit}) - 1]`, (cuts) =>
      mapList(`generate_series(1, len(${cuts}) + 1)`, (i) =>
        search.show(partBefore(text, cuts, i)),
      ),
    );
  });
}
