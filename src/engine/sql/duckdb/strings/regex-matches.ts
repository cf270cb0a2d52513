// DuckDB skips some of Java's empty matches and finds others twice. Here each match is found
// together with the text before it, which tells where it stands.
import { bind, bindAll, mapList } from "../binding.js";
import { filterList } from "../lists.js";
import { quote } from "../text.js";
import { refuseRow, WIDE_CHARACTER } from "./characters.js";
import type { Search } from "./regex-search.js";

/** The SQL of the fields of a match. */
export interface Match {
  /** How many characters stand before the match. */
  readonly start: string;
  /** How many stand before its end. */
  readonly end: string;
  /** The text of one of the groups that were asked for. It is empty if that took no part. */
  group(index: number | string): string;
}

export const indexesOf = (list: string): string => `generate_series(1, len(${list}))`;

export const matchIn = (element: string, groups: readonly (number | string)[] = []): Match => ({
  start: `${element}['start']`,
  end: `${element}['end']`,
  group: (index) => `${element}['g${groups.indexOf(index)}']`,
});

/** The list of the matches that Java finds. `matchIn` reads one, given the same groups. */
export function allMatches(
  { text, regex }: Search,
  groups: readonly (number | string)[] = [],
): string {
  const pattern = quote(`(?s:.*?)(${regex.source})`);
  const column = (group: string): string => `regexp_extract_all(${text}, ${pattern}, ${group})`;
  const asked = groups.map((index, i) => [`g${i}`, column(`${index} + 1`)] as const);
  const lengths = (group: string): string => mapList(column(group), (it) => `length(${it})`);
  const lists = { reach: lengths("0"), size: lengths("1"), ...Object.fromEntries(asked) };
  const found = bindAll<string>(lists, ({ reach = "", size = "", ...texts }) => {
    // A search that has moved to an empty match finds it again before it moves on.
    const isNew = (i: string): string =>
      `${i} = 1 OR ${reach}[${i}] > 0 OR ${size}[${i} - 1] > 0 OR ${reach}[${i} - 1] = 0`;
    const steps = mapList(reach, (it) => `greatest(${it}, 1)`);
    return bind(steps, (moved) =>
      mapList(filterList(indexesOf(reach), isNew), (i) => {
        const end = `CAST(coalesce(list_sum(${moved}[:${i} - 1]), 0) + ${reach}[${i}] AS BIGINT)`;
        const fields = Object.entries(texts).map(
          ([key, list]) => `, '${key}': coalesce(${list}[${i}], '')`,
        );
        return bind(
          end,
          (at) => `{'start': ${at} - ${size}[${i}], 'end': ${at}${fields.join("")}}`,
        );
      }),
    );
  });
  if (regex.matchesAnywhere !== true) return found;
  // Java steps half a character past an empty match, and matches again between the halves.
  const skipped = `regexp_replace(${text}, ${quote(regex.source)}, '', 'g')`;
  const refusal = refuseRow("step past an empty match before a character beyond U+FFFF");
  return `CASE WHEN regexp_matches(${skipped}, ${WIDE_CHARACTER}) THEN ${refusal} ELSE ${found} END`;
}

/** The part of a text before the `i`th of some matches and after the one before. */
export function partBefore(text: string, matches: string, i: string): string {
  const from = `coalesce(${matchIn(`${matches}[${i} - 1]`).end}, 0)`;
  return `${text}[${from} + 1:coalesce(${matchIn(`${matches}[${i}]`).start}, -1)]`;
}
