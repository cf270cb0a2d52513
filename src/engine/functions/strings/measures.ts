import {
  levenshtein,
  MOST_SHARED_CHARACTERS,
  soundex,
} from "../../sql/duckdb/strings/similarity.js";
import { sizeOf } from "../../sql/duckdb/strings/slices.js";
import type { Operand } from "../../sql/dialect.js";
import { types } from "../../types/data-type.js";
import { define, type FunctionEntry } from "../entry.js";
import * as param from "../params.js";
import { total } from "./text-params.js";

const byteCount = (value: Operand): string =>
  `${value.type.kind === "binary" ? "octet_length" : "strlen"}(${value})`;

export const measureFunctions: readonly FunctionEntry[] = [
  define({
    ...total,
    name: "length",
    aliases: ["len", "char_length", "character_length"],
    summary: "The number of characters in a string, or of bytes in a binary value.",
    params: [param.stringOrBinary],
    returns: types.integer,
    duckdb: ([value]) => sizeOf(value),
  }),
  define({
    ...total,
    name: "octet_length",
    summary: "The number of bytes in a binary value, or in a string as UTF-8.",
    params: [param.stringOrBinary],
    returns: types.integer,
    duckdb: ([value]) => byteCount(value),
  }),
  define({
    ...total,
    name: "bit_length",
    summary: "The number of bits in a binary value, or in a string as UTF-8.",
    params: [param.stringOrBinary],
    returns: types.integer,
    duckdb: ([value]) => `8 * ${byteCount(value)}`,
  }),
  define({
    name: "levenshtein",
    kind: "scalar",
    summary:
      "The fewest edits of one character that turn a string into another, " +
      "or -1 if that is over `threshold`.",
    embeddedLimits: `Strings outside ASCII may share at most ${MOST_SHARED_CHARACTERS} different characters.`,
    params: [param.string, param.string, param.optional(param.integer)],
    returns: types.integer,
    duckdb: ([a, b, threshold]) => {
      const distance = levenshtein(`${a}`, `${b}`);
      if (threshold === undefined) return distance;
      return `CASE ${distance} > ${threshold} WHEN true THEN -1 WHEN false THEN ${distance} END`;
    },
  }),
  define({
    ...total,
    name: "soundex",
    summary: "A code of four characters for how a word sounds in English.",
    params: [param.string],
    returns: types.string,
    duckdb: ([text]) => soundex(`${text}`),
  }),
];
