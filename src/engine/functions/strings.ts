import { split } from "../sql/duckdb/split.js";
import { arrayOf, types } from "../types/data-type.js";
import { define, type FunctionEntry } from "./entry.js";
import * as param from "./params.js";
import { editFunctions } from "./strings/edits.js";
import { joinFunctions } from "./strings/joins.js";
import { measureFunctions } from "./strings/measures.js";
import { partFunctions } from "./strings/parts.js";
import { searchFunctions } from "./strings/searches.js";

export const stringFunctions: readonly FunctionEntry[] = [
  ...editFunctions,
  ...joinFunctions,
  ...measureFunctions,
  ...partFunctions,
  ...searchFunctions,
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
