import { call } from "../plan/expression.js";
import { expressionOf, UntypedColumn } from "./column.js";
import { nameOrValue } from "./name-or-value.js";

const offsetFunction =
  (name: string) =>
  (value: unknown, offset: unknown = 1, fallback: unknown = null, ignoreNulls = false) =>
    new UntypedColumn({
      ...call(name, nameOrValue(value), expressionOf(offset), expressionOf(fallback)),
      ignoreNulls,
    });

/** The functions that take as an argument what SQL writes as the clause `IGNORE NULLS`. */
export const nullSkippingFunctions = {
  lag: offsetFunction("lag"),
  lead: offsetFunction("lead"),
  nthValue: (value: unknown, n: unknown, ignoreNulls = false): UntypedColumn =>
    new UntypedColumn({ ...call("nth_value", nameOrValue(value), expressionOf(n)), ignoreNulls }),
};
