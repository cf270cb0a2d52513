import type { FunctionEntry } from "./entry.js";
import { editFunctions } from "./strings/edits.js";
import { encodingFunctions } from "./strings/encodings.js";
import { formatFunctions } from "./strings/formats.js";
import { joinFunctions } from "./strings/joins.js";
import { measureFunctions } from "./strings/measures.js";
import { partFunctions } from "./strings/parts.js";
import { regexFunctions } from "./strings/regexes.js";
import { searchFunctions } from "./strings/searches.js";

export const stringFunctions: readonly FunctionEntry[] = [
  ...editFunctions,
  ...encodingFunctions,
  ...formatFunctions,
  ...joinFunctions,
  ...measureFunctions,
  ...partFunctions,
  ...regexFunctions,
  ...searchFunctions,
];
