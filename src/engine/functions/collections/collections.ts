import type { FunctionEntry } from "../entry.js";
import { accessFunctions } from "./access.js";
import { constructionFunctions } from "./construction.js";
import { generatorFunctions } from "./generators.js";

export const collectionFunctions: readonly FunctionEntry[] = [
  ...accessFunctions,
  ...constructionFunctions,
  ...generatorFunctions,
];
