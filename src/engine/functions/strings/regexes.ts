import { AnalysisError } from "../../errors/errors.js";
import { split } from "../../sql/duckdb/split.js";
import {
  everyMatch,
  extract,
  extractAll,
  firstMatch,
  firstPlace,
  isFound,
} from "../../sql/duckdb/strings/regex-extract.js";
import { regexpReplace } from "../../sql/duckdb/strings/regex-replace.js";
import { searching } from "../../sql/duckdb/strings/regex-search.js";
import { arrayOf, types } from "../../types/data-type.js";
import { define, type FunctionEntry } from "../entry.js";
import * as param from "../params.js";

const PATTERN_LIMITS =
  "The pattern must be a literal with no lookaround, back-reference, possessive or atomic part, " +
  "nested class, `\\B`, or flag other than `i` and `s`. `\\b` refuses a row with letters or digits " +
  "outside ASCII, and `$` one that ends in a line break outside ASCII.";

const findsFirst = { kind: "scalar", embeddedLimits: PATTERN_LIMITS } as const;

const findsAll = {
  kind: "scalar",
  embeddedLimits: `${PATTERN_LIMITS} An empty match before a character beyond U+FFFF is refused.`,
} as const;

const group = param.withDefault(param.integer, 1);

export const regexFunctions: readonly FunctionEntry[] = [
  define({
    ...findsFirst,
    name: "rlike",
    aliases: ["regexp", "regexp_like"],
    summary: "Whether a Java regular expression matches anywhere in a string.",
    params: [param.string, param.value(param.string)],
    returns: types.boolean,
    display: ([text, pattern], calledAs) => `${calledAs.toUpperCase()}(${text}, ${pattern})`,
    duckdb: ([text, pattern]) => searching("rlike", `${text}`, pattern, isFound),
  }),
  define({
    ...findsAll,
    name: "regexp_replace",
    summary:
      "A string with every match of a Java regular expression replaced, from a position on. " +
      "In the replacement, `$1` is the first group.",
    embeddedLimits: `${findsAll.embeddedLimits} Only a literal replacement may hold \`$\` or \`\\\`.`,
    params: [
      param.string,
      param.value(param.string),
      param.value(param.string),
      param.withDefault(param.constant(param.integer), 1),
    ],
    returns: ([, , , position]) => {
      const value = position.kind === "constant" ? position.value : null;
      if (value === null || Number(value) > 0) return types.string;
      throw new AnalysisError({
        errorClass: "DATATYPE_MISMATCH.VALUE_OUT_OF_RANGE",
        message: `The position of regexp_replace counts from 1, but is ${Number(value)}.`,
      });
    },
    duckdb: ([text, pattern, replacement, position]) =>
      regexpReplace(text, pattern, replacement, position),
  }),
  define({
    ...findsFirst,
    name: "regexp_extract",
    summary:
      "A group of the first match of a Java regular expression, or an empty string. " +
      "Group 0 is the whole match.",
    params: [param.string, param.value(param.string), group],
    returns: types.string,
    duckdb: ([text, pattern, index]) =>
      searching("regexp_extract", `${text}`, pattern, (search) => extract(search, index)),
  }),
  define({
    ...findsAll,
    name: "regexp_extract_all",
    summary: "A group of every match of a Java regular expression. Group 0 is the whole match.",
    params: [param.string, param.value(param.string), group],
    returns: arrayOf(types.string, false),
    duckdb: ([text, pattern, index]) =>
      searching("regexp_extract_all", `${text}`, pattern, (search) => extractAll(search, index)),
  }),
  define({
    ...findsAll,
    name: "regexp_count",
    summary: "How many times a Java regular expression matches in a string.",
    params: [param.string, param.value(param.string)],
    returns: types.integer,
    duckdb: ([text, pattern]) =>
      searching("regexp_count", `${text}`, pattern, (search) => `len(${everyMatch(search, "0")})`),
  }),
  define({
    ...findsFirst,
    name: "regexp_substr",
    summary:
      "The first match of a Java regular expression, or null if it is empty or there is none.",
    params: [param.string, param.value(param.string)],
    returns: types.string,
    nullable: true,
    duckdb: ([text, pattern]) =>
      `nullif(${searching("regexp_substr", `${text}`, pattern, firstMatch)}, '')`,
  }),
  define({
    ...findsFirst,
    name: "regexp_instr",
    summary: "Where the first match of a Java regular expression starts, counting from 1, or 0.",
    // Spark takes a group here, and ignores it unless it is null.
    params: [param.string, param.value(param.string), param.withDefault(param.integer, 0)],
    returns: types.integer,
    duckdb: ([text, pattern, index]) =>
      `if(${index} IS NULL, NULL, ${searching("regexp_instr", `${text}`, pattern, firstPlace)})`,
  }),
  define({
    ...findsAll,
    name: "split",
    summary:
      "The parts of a string between the matches of a Java regular expression: " +
      "at most `limit` parts, if that is positive.",
    params: [param.string, param.value(param.string), param.withDefault(param.integer, -1)],
    returns: arrayOf(types.string, false),
    duckdb: ([text, pattern, limit]) => split(text, pattern, limit),
  }),
];
