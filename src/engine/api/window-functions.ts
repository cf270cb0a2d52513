import { call, column, type Expression } from "../plan/expression.js";
import { expressionOf, UntypedColumn } from "./column.js";

const columnOf = (arg: unknown): Expression =>
  typeof arg === "string" ? column(arg, false) : expressionOf(arg);

const offsetFunction =
  (name: string) =>
  (value: unknown, offset: unknown = 1, fallback: unknown = null, ignoreNulls = false) =>
    new UntypedColumn({
      ...call(name, columnOf(value), expressionOf(offset), expressionOf(fallback)),
      ignoreNulls,
    });

/** The functions that take as an argument what SQL writes as the clause `IGNORE NULLS`. */
export const nullSkippingFunctions = {
  lag: offsetFunction("lag"),
  lead: offsetFunction("lead"),
  nthValue: (value: unknown, n: unknown, ignoreNulls = false): UntypedColumn =>
    new UntypedColumn({ ...call("nth_value", columnOf(value), expressionOf(n)), ignoreNulls }),
};
