import type { FunctionEntry } from "../entry.js";
import { accessFunctions } from "./access.js";
import { arrayComparisonFunctions } from "./array-comparisons.js";
import { arrayFunctions } from "./arrays.js";
import { constructionFunctions } from "./construction.js";
import { generatorFunctions } from "./generators.js";
import { higherOrderArrayFunctions } from "./higher-order-arrays.js";
import { higherOrderMapFunctions } from "./higher-order-maps.js";
import { mapFunctions } from "./maps.js";
import { sequenceFunction } from "./sequence.js";

export const collectionFunctions: readonly FunctionEntry[] = [
  ...accessFunctions,
  ...arrayComparisonFunctions,
  ...arrayFunctions,
  ...constructionFunctions,
  ...generatorFunctions,
  ...higherOrderArrayFunctions,
  ...higherOrderMapFunctions,
  ...mapFunctions,
  sequenceFunction,
];
