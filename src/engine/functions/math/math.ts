import type { FunctionEntry } from "../entry.js";
import { bitFunctions } from "./bits.js";
import { operatorVariants } from "./operator-variants.js";
import { elementaryFunctions } from "./elementary.js";
import { magnitudeFunctions } from "./magnitudes.js";
import { roundingFunctions } from "./rounding.js";

export const mathFunctions: readonly FunctionEntry[] = [
  ...bitFunctions,
  ...operatorVariants,
  ...elementaryFunctions,
  ...magnitudeFunctions,
  ...roundingFunctions,
];
