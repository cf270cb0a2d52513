import { column, type Expression } from "../plan/expression.js";
import { expressionOf } from "./column.js";

/** An argument of `f` in a place where a string names a column. */
export const nameOrValue = (arg: unknown): Expression =>
  typeof arg === "string" ? column(arg, false) : expressionOf(arg);
