import { AnalysisError } from "../../errors/errors.js";
import {
  glued,
  isAscii,
  mapCharacters,
  WIDE_CHARACTER,
} from "../../sql/duckdb/strings/characters.js";
import { initcap, lower, upper } from "../../sql/duckdb/strings/letter-case.js";
import { overlay } from "../../sql/duckdb/strings/slices.js";
import { types } from "../../types/data-type.js";
import { reverseArray } from "../collections/array-overloads.js";
import { define, type FunctionEntry } from "../entry.js";
import * as param from "../params.js";
import { allBinaryOrStrings, total } from "./text-params.js";

const ofOneString = { ...total, params: [param.string], returns: types.string } as const;
const SIGMA_LIMITS = "Beside an accent that is new in Unicode 16, a sigma may take its other form.";
const maskCharacter = param.constant(param.string);

export const editFunctions: readonly FunctionEntry[] = [
  define({
    ...ofOneString,
    name: "upper",
    aliases: ["ucase"],
    summary: "A string in capitals.",
    duckdb: ([text]) => upper(`${text}`),
  }),
  define({
    ...ofOneString,
    name: "lower",
    aliases: ["lcase"],
    summary: "A string in small letters.",
    embeddedLimits: SIGMA_LIMITS,
    duckdb: ([text]) => lower(`${text}`),
  }),
  define({
    ...ofOneString,
    name: "initcap",
    embeddedLimits: SIGMA_LIMITS,
    summary:
      "A string with a capital at its start and after each space, and small letters elsewhere.",
    duckdb: ([text]) => initcap(`${text}`),
  }),
  define({
    ...ofOneString,
    name: "reverse",
    summary: "The characters of a string, or the elements of an array, from last to first.",
    overload: ([value]) => (value?.type.kind === "array" ? reverseArray : undefined),
    // Outside ASCII, DuckDB keeps a letter and its accents together, and Spark does not.
    duckdb: ([text]) =>
      `if(${isAscii(`${text}`)}, reverse(${text}), ${glued(`list_reverse(string_split(${text}, ''))`)})`,
  }),
  define({
    ...total,
    name: "replace",
    summary: "A string with each occurrence of a part replaced, by default with nothing.",
    params: [
      param.string,
      param.value(param.string),
      param.withDefault(param.value(param.string), ""),
    ],
    returns: types.string,
    duckdb: "replace",
  }),
  define({
    ...total,
    name: "translate",
    summary:
      "A string with each character of `from` replaced by the one at its place in `to`, " +
      "or dropped if `to` has none.",
    params: [param.string, param.value(param.string), param.value(param.string)],
    returns: types.string,
    duckdb: "translate",
  }),
  define({
    ...total,
    name: "overlay",
    summary:
      "A string or binary value with another written over it from a position on, " +
      "in place of `length` characters or as many as it has.",
    params: [
      param.stringOrBinary,
      param.stringOrBinary,
      param.integer,
      param.withDefault(param.integer, -1),
    ],
    unify: (args) =>
      args.slice(0, 2).filter((arg) => arg.type.kind === "binary").length === 1
        ? undefined
        : allBinaryOrStrings(0, 2)(args),
    returns: ([value]) => value.type,
    duckdb: ([value, patch, position, count]) => overlay(value, patch, position, count),
  }),
  define({
    ...total,
    name: "mask",
    embeddedLimits: "It also masks the letters of Unicode 14 and 15, which Java 17 does not know.",
    summary:
      "A string with its capitals, small letters, digits and other characters each replaced by " +
      "one character, by default X, x, n and none. Null keeps that kind.",
    params: [
      param.string,
      param.withDefault(maskCharacter, "X"),
      param.withDefault(maskCharacter, "x"),
      param.withDefault(maskCharacter, "n"),
      param.optional(maskCharacter),
    ],
    returns: ([, ...masks]) => {
      const values = masks.map((mask) => (mask?.kind === "constant" ? mask.value : null));
      if (values.every((it) => typeof it !== "string" || Array.from(it).length === 1)) {
        return types.string;
      }
      throw new AnalysisError({
        errorClass: "DATATYPE_MISMATCH.INPUT_SIZE_NOT_ONE",
        message: "Each replacement of mask must be one character, or null to keep that kind.",
      });
    },
    nullable: ([text]) => text.nullable,
    display: (args) => `mask(${[...args, "NULL"].slice(0, 5).join(", ")})`,
    duckdb: ([text, capital, small, digit, other]) =>
      mapCharacters(`${text}`, (it) => {
        const kinds = Object.entries({ Lu: capital, Ll: small, Nd: digit }).map(
          ([kind, mask]) => `WHEN regexp_matches(${it}, '\\p{${kind}}') THEN ${mask}`,
        );
        // Spark takes a character beyond U+FFFF for two of no kind.
        const wide = `WHEN regexp_matches(${it}, ${WIDE_CHARACTER}) THEN repeat(${other ?? "NULL::VARCHAR"}, 2)`;
        return `coalesce(CASE ${wide} ${kinds.join(" ")} ELSE ${other ?? "NULL"} END, ${it})`;
      }),
  }),
];
