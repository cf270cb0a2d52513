import type { FunctionEntry } from "../entry.js";
import { datePartFunctions } from "./date-parts.js";

export const dateFunctions: readonly FunctionEntry[] = [
  ...datePartFunctions,
];
