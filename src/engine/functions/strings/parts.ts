import { atLeastZero } from "../../sql/duckdb/strings/characters.js";
import { head, substring, substringIndex } from "../../sql/duckdb/strings/slices.js";
import { fail } from "../../sql/duckdb/text.js";
import { types } from "../../types/data-type.js";
import { define, type FunctionEntry } from "../entry.js";
import * as param from "../params.js";
import { total } from "./text-params.js";

const TO_THE_END = 2 ** 31 - 1;

const trimEntry = (name: string, side: string, where: string): FunctionEntry =>
  define({
    ...total,
    name,
    summary: `A string without the spaces, or without any of the given characters, at ${where}.`,
    params: [param.string, param.optional(param.value(param.string))],
    returns: types.string,
    display: ([text, characters]) =>
      characters === undefined ? `${name}(${text})` : `TRIM(${side} ${characters} FROM ${text})`,
    duckdb: ([text, characters]) => `${name}(${text}, ${characters ?? "' '"})`,
    spark: ([text, characters]) => `trim(${side} ${characters ?? ""} FROM ${text})`,
  });

export const partFunctions: readonly FunctionEntry[] = [
  define({
    ...total,
    name: "substring",
    aliases: ["substr"],
    summary:
      "Some characters or bytes from a position on, which counts from 1, " +
      "or from the end if it is negative.",
    params: [param.stringOrBinary, param.integer, param.withDefault(param.integer, TO_THE_END)],
    returns: ([value]) => value.type,
    duckdb: ([value, position, count]) => substring(value, position, `${count}`),
  }),
  define({
    ...total,
    name: "left",
    summary: "The first characters of a string, or bytes of a binary value.",
    params: [param.stringOrBinary, param.integer],
    returns: ([value]) => value.type,
    duckdb: ([value, count]) => head(value, `${count}`),
  }),
  define({
    ...total,
    name: "right",
    summary: "The last characters of a string.",
    params: [param.string, param.integer],
    returns: types.string,
    duckdb: ([text, count]) => `right(${text}, ${atLeastZero(`${count}`)})`,
  }),
  define({
    ...total,
    name: "substring_index",
    summary:
      "What stands before the nth delimiter, or after the nth from the end if n is negative.",
    params: [param.string, param.value(param.string), param.integer],
    returns: types.string,
    duckdb: ([text, delimiter, count]) => substringIndex(text, delimiter, count),
  }),
  define({
    name: "split_part",
    kind: "scalar",
    summary:
      "The nth part between delimiters, counting from 1, or from the end if n is negative. " +
      "It is empty if there are fewer.",
    params: [param.string, param.value(param.string), param.integer],
    returns: types.string,
    duckdb: ([text, delimiter, n]) =>
      `CASE WHEN ${text} IS NULL OR ${delimiter} IS NULL OR ${n} IS NULL THEN NULL ` +
      `WHEN ${n} = 0 THEN ${fail("INVALID_INDEX_OF_ZERO", "split_part has no part 0: the first is 1, and the last -1.")} ` +
      `WHEN ${delimiter} = '' THEN if(${n} IN (1, -1), ${text}, '') ` +
      `ELSE split_part(${text}, ${delimiter}, ${n}) END`,
  }),
  trimEntry("trim", "BOTH", "both ends"),
  trimEntry("ltrim", "LEADING", "its start"),
  trimEntry("rtrim", "TRAILING", "its end"),
  define({
    ...total,
    name: "btrim",
    summary: "The same as `trim`. In SQL too, it takes the string first.",
    params: [param.string, param.optional(param.value(param.string))],
    returns: types.string,
    duckdb: ([text, characters]) => `trim(${text}, ${characters ?? "' '"})`,
  }),
];
