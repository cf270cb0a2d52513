import type { DatePartFunctions } from "./date-parts.js";

/** Functions of dates, timestamps and intervals. */
export type DateFunctions = DatePartFunctions;
