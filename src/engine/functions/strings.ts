import type { Operand } from "../sql/dialect.js";
import { split } from "../sql/duckdb/split.js";
import { arrayOf, types } from "../types/data-type.js";
import { define, type FunctionEntry } from "./entry.js";
import * as param from "./params.js";

/** DuckDB searches only text, so bytes are spelt out, with a mark that keeps them aligned. */
const searchable = (value: Operand): string =>
  value.type.kind === "binary" ? `regexp_replace(hex(${value}), '..', '\\0 ', 'g')` : `${value}`;

const search = (name: string, inDuckdb: string, summary: string): FunctionEntry =>
  define({
    name,
    kind: "scalar",
    summary,
    params: [param.stringOrBinary, param.value(param.stringOrBinary)],
    unify: (args) => {
      const accept = args.every((arg) => arg.type.kind === "binary")
        ? param.stringOrBinary.accept
        : param.string.accept;
      return args.map((arg) => accept(arg.type) ?? arg.type);
    },
    returns: types.boolean,
    duckdb: ([text, part]) => `${inDuckdb}(${searchable(text)}, ${searchable(part)})`,
  });

export const stringFunctions: readonly FunctionEntry[] = [
  define({
    name: "length",
    kind: "scalar",
    summary: "The number of characters in a string, or of bytes in a binary value.",
    params: [param.stringOrBinary],
    returns: types.integer,
    duckdb: ([text]) => `${text.type.kind === "binary" ? "octet_length" : "length"}(${text})`,
  }),
  search("startswith", "starts_with", "Whether a string starts with another."),
  search("endswith", "ends_with", "Whether a string ends with another."),
  search("contains", "contains", "Whether a string contains another."),
  define({
    name: "split",
    kind: "scalar",
    summary:
      "The parts of a string between the matches of a Java regular expression: " +
      "at most `limit` parts, if that is positive.",
    params: [param.string, param.value(param.string), param.withDefault(param.integer, -1)],
    returns: arrayOf(types.string, false),
    duckdb: ([text, pattern, limit]) => split(text, pattern, limit),
  }),
];
