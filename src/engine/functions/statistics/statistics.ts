import type { FunctionEntry } from "../entry.js";
import { momentFunctions } from "./moments.js";
import { orderedAggregates } from "./ordered-aggregates.js";
import { percentileFunctions } from "./percentiles.js";
import { reductions } from "./reductions.js";

export const statisticFunctions: readonly FunctionEntry[] = [
  ...momentFunctions,
  ...orderedAggregates,
  ...percentileFunctions,
  ...reductions,
];
