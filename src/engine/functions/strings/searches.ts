import { AnalysisError } from "../../errors/errors.js";
import type { Term } from "../../plan/term.js";
import type { Operand } from "../../sql/dialect.js";
import { like, standardPattern } from "../../sql/duckdb/strings/like.js";
import { types } from "../../types/data-type.js";
import { define, type FunctionEntry } from "../entry.js";
import * as param from "../params.js";
import { allBinaryOrStrings, total } from "./text-params.js";

/** DuckDB searches only text, so bytes are spelt out, with a mark that keeps them aligned. */
const searchable = (value: Operand): string =>
  value.type.kind === "binary" ? `regexp_replace(hex(${value}), '..', '\\0 ', 'g')` : `${value}`;

const search = (name: string, inDuckdb: string, summary: string): FunctionEntry =>
  define({
    ...total,
    name,
    summary,
    params: [param.stringOrBinary, param.value(param.stringOrBinary)],
    unify: allBinaryOrStrings(),
    returns: types.boolean,
    duckdb: ([text, part]) => `${inDuckdb}(${searchable(text)}, ${searchable(part)})`,
  });

function escapeIn(term: Term | undefined): string {
  if (term === undefined) return "\\";
  const value = term.kind === "constant" ? term.value : undefined;
  if (typeof value === "string" && value.length === 1) return value;
  throw new AnalysisError({
    errorClass: "INVALID_ESCAPE_CHAR",
    message: "The escape character of a pattern must be a string literal of one character.",
  });
}

function likeEntry(name: "like" | "ilike", summary: string): FunctionEntry {
  const entry = define({
    name,
    kind: "scalar",
    summary,
    params: [param.string, param.value(param.string), param.optional(param.value(param.string))],
    returns: ([, pattern, escape]) => {
      const mark = escapeIn(escape);
      if (pattern.kind === "constant" && typeof pattern.value === "string") {
        standardPattern(pattern.value, mark);
      }
      return types.boolean;
    },
    display: ([text, pattern, escape = "\\"]) =>
      name === "ilike"
        ? `ilike(${text}, ${pattern})`
        : `${text} LIKE ${pattern}${escape === "\\" ? "" : ` ESCAPE '${escape}'`}`,
    duckdb: ([text, pattern, escape]) =>
      like(text, pattern, escapeIn(escape?.term), name === "ilike"),
  });
  const checked = { ...entry, neverFails: true };
  return { ...entry, overload: ([, pattern]) => (pattern?.kind === "constant" ? checked : entry) };
}

export const searchFunctions: readonly FunctionEntry[] = [
  search("startswith", "starts_with", "Whether a string starts with another."),
  search("endswith", "ends_with", "Whether a string ends with another."),
  search("contains", "contains", "Whether a string contains another."),
  likeEntry(
    "like",
    "Whether a string matches a pattern, where `%` is any run of characters and `_` any one.",
  ),
  likeEntry("ilike", "Whether a string matches a pattern of `like`, in any letter case."),
  define({
    ...total,
    name: "instr",
    summary: "Where a part first stands in a string, counting from 1, or 0 if nowhere.",
    params: [param.string, param.value(param.string)],
    returns: types.integer,
    duckdb: "instr",
  }),
  define({
    ...total,
    name: "locate",
    aliases: ["position"],
    summary: "Where a part first stands in a string from a position on, or 0 if nowhere.",
    params: [param.value(param.string), param.string, param.withDefault(param.integer, 1)],
    returns: types.integer,
    nullable: ([part, text]) => part.nullable || text.nullable,
    duckdb: ([part, text, from]) =>
      `CASE WHEN ${from} = 1 THEN instr(${text}, ${part}) WHEN ${from} IS NULL THEN 0 ` +
      `WHEN ${text} IS NULL OR ${part} IS NULL THEN NULL WHEN ${from} < 1 THEN 0 ` +
      `WHEN ${part} = '' THEN 1 ` +
      `ELSE coalesce(nullif(instr(substr(${text}, ${from}), ${part}), 0) + ${from} - 1, 0) END`,
  }),
  define({
    ...total,
    name: "find_in_set",
    summary: "Where a string stands in a list with commas, counting from 1, or 0 if nowhere.",
    params: [param.string, param.string],
    returns: types.integer,
    duckdb: ([item, list]) =>
      `CASE WHEN ${item} IS NOT NULL AND ${list} IS NOT NULL ` +
      `THEN coalesce(list_position(string_split(${list}, ','), ${item}), 0) END`,
  }),
];
