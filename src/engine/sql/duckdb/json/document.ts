// DuckDB and Spark disagree on what counts as JSON, and on how to spell its numbers. A cheap test
// lets usual text through, and only the rest is taken apart.
import { types } from "../../../types/data-type.js";
import type { PatternToken } from "../../../types/time-pattern.js";
import { foldList } from "../apply-lambda.js";
import { bind, mapList } from "../binding.js";
import { castToString } from "../cast-to-string.js";
import { fieldOf, packed } from "../nested.js";
import { quote } from "../text.js";

/** The patterns of dates and timestamps, where they are not ISO's. */
export interface TimeFormats {
  readonly date?: readonly PatternToken[];
  readonly timestamp?: readonly PatternToken[];
}

export const STRING = String.raw`"(?:[^"\\]|\\.)*"`;
const SINGLE_QUOTED = String.raw`'(?:[^'\\]|\\.)*'`;

export const finds = (text: string, pattern: string): string =>
  `regexp_matches(${text}, ${quote(pattern)})`;

export const pieces = (text: string, pattern: string): string =>
  `regexp_extract_all(${text}, ${quote(`(?s)${pattern}`)})`;

export const concatenated = (list: string, separator = ""): string =>
  `coalesce(list_aggr(${list}, 'string_agg', '${separator}'), '')`;

/** Whether a pattern matches outside the strings of a JSON text. */
const findsBare = (text: string, pattern: string): string =>
  `CASE WHEN ${finds(text, pattern)} ` +
  `THEN ${finds(`regexp_replace(${text}, ${quote(`(?s)${STRING}`)}, '""', 'g')`, pattern)} ELSE false END`;

/** A string token in double quotes, with its raw control characters escaped if those are allowed. */
function standardString(token: string, rawControls: boolean): string {
  const parts = mapList(pieces(`${token}[2:-2]`, String.raw`\\.|[^\\"\x00-\x1f]+|.`), (part) => {
    const isRaw = `${part} = '"'${rawControls ? ` OR ${part} < ' '` : ""}`;
    return `CASE WHEN ${part} = '\\''' THEN '''' WHEN ${isRaw} THEN printf('\\u%04x', ord(${part})) ELSE ${part} END`;
  });
  return `'"' || ${concatenated(parts)} || '"'`;
}

/** Spark also reads single quotes, and stops at the end of the first value. */
function repaired(text: string, rawControls: boolean): string {
  const tokens = pieces(
    `regexp_replace(${text}, '^\\s+', '')`,
    String.raw`${STRING}|${SINGLE_QUOTED}|[^"'{}\[\]\s]+|.`,
  );
  const [opens, closes] = ["('{', '[')", "('}', ']')"];
  const absent = {
    state: "CAST(NULL AS STRUCT(f0 INTEGER, f1 INTEGER))",
    element: "CAST(NULL AS VARCHAR)",
  };
  return bind(tokens, (all) => {
    const scanned = foldList(all, packed(["0", "0"]), absent, (state, token) => {
      const [taken, depth] = [fieldOf(state, 0), fieldOf(state, 1)];
      const deeper = `${depth} + CASE WHEN ${token} IN ${opens} THEN 1 WHEN ${token} IN ${closes} THEN -1 ELSE 0 END`;
      return `CASE WHEN ${taken} > 0 AND ${depth} = 0 THEN ${state} ELSE ${packed([`${taken} + 1`, deeper])} END`;
    });
    const standard = (token: string): string =>
      `CASE WHEN length(${token}) > 1 AND ${token}[1] IN ('"', '''') ` +
      `THEN ${standardString(token, rawControls)} ELSE ${token} END`;
    return concatenated(mapList(`${all}[:${fieldOf(scanned, 0)}]`, standard));
  });
}

/**
 * The JSON that Spark reads from a text, or null if it reads none. Functions that take a schema
 * admit `NaN` and `Infinity`, and the others admit raw control characters in strings.
 */
export function jsonDocument(text: string, reader: "paths" | "schema"): string {
  const mended = bind(
    repaired(text, reader === "paths"),
    (it) => `CASE WHEN json_valid(${it}) THEN ${it} END`,
  );
  const notNumber = reader === "paths" ? "(?i:nan|inf)" : "(?:nan|inf|NAN|Nan|Inf\\b)";
  const refused = String.raw`,\s*[\]}]|(?:^|[:,\[])\s*-?${notNumber}`;
  return bind(
    `CASE WHEN json_valid(${text}) THEN ${text} WHEN ${text} IS NOT NULL THEN ${mended} END`,
    (json) => `CASE WHEN NOT ${findsBare(json, refused)} THEN ${json} END`,
  );
}

/** A value that DuckDB wrote, as Spark writes it: a fraction far from 1 has Java's notation, and NaN is in quotes. */
export function respelt(json: string): string {
  const text = `CAST(${json} AS VARCHAR)`;
  const token = (it: string): string =>
    `CASE WHEN ${finds(it, String.raw`^-?\d+[.e]`)} ` +
    `THEN ${bind(`CAST(${it} AS DOUBLE)`, (number) => castToString(number, types.double))} ` +
    `WHEN ${it} IN ('NaN', 'Infinity', '-Infinity') THEN '"' || ${it} || '"' ELSE ${it} END`;
  const tokens = pieces(text, String.raw`${STRING}|NaN|-?Infinity|-?\d[\d.e+-]*|[^"\dNI-]+|.`);
  const unusual = finds(text, String.raw`(?:^|[:,\[])-?(?:\d{8,}\.|0\.000|[\d.]+e|NaN|Inf)`);
  return `CASE WHEN ${unusual} THEN ${concatenated(mapList(tokens, token))} ELSE ${text} END`;
}

export const startsWith = (json: string, mark: string): string =>
  `starts_with(${json}, ${quote(mark)})`;

/** A string's content, and any other value's JSON. */
export const jsonText = (json: string): string =>
  `CASE WHEN ${startsWith(json, '"')} THEN json_extract_string(${json}, '$') ELSE ${respelt(json)} END`;

/** An object's keys and values for `memberOf`, last first, since of a repeated key the last counts. */
export const membersOf = (object: string): string =>
  packed([`list_reverse(json_keys(${object}))`, `list_reverse(json_extract(${object}, '$.*'))`]);

/** The JSON of a key's value, or null. With `skipsNull`, a repeated key's null does not count. */
export function memberOf(members: string, key: string, skipsNull = false): string {
  const [keys, values] = [fieldOf(members, 0), fieldOf(members, 1)];
  const counted = skipsNull
    ? mapList(
        `list_zip(${keys}, ${values})`,
        (pair) => `if(CAST(${pair}[2] AS VARCHAR) = 'null', NULL, ${pair}[1])`,
      )
    : keys;
  return `nullif(CAST(${values}[list_position(${counted}, ${key})] AS VARCHAR), 'null')`;
}
