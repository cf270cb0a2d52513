import { functions } from "../../engine/api/functions.js";
import { erased } from "../dataset/erased.js";
import type { AggregateFunctions } from "./aggregates.js";
import type { BasicFunctions } from "./basics.js";
import type { CollectionFunctions } from "./collections.js";
import type { ConditionalFunctions } from "./conditionals.js";
import type { MathFunctions } from "./math.js";
import type { StringFunctions } from "./strings.js";

/** Every function of `f`. */
export interface Functions
  extends
    AggregateFunctions,
    BasicFunctions,
    CollectionFunctions,
    ConditionalFunctions,
    MathFunctions,
    StringFunctions {}

/** Spark's functions, for Datasets and DataFrames alike. */
export const f: Functions = erased(functions);
