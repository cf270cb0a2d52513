import type { ColumnName, Expression } from "./expression.js";
import type { Step } from "./relation.js";

/** Aggregates each group once for each of `values`, over the rows where `column` has that value. */
export interface Pivot extends Step<"pivot"> {
  /** Default: every column that the pivot does not read. */
  readonly keys?: readonly Expression[];
  readonly column: ColumnName;
  readonly values: readonly Expression[];
  readonly columns: readonly Expression[];
}

/** Turns the columns `values` into rows of a name and a value, beside the columns `ids`. */
export interface Unpivot extends Step<"unpivot"> {
  /** Default: every column but the values. */
  readonly ids?: readonly ColumnName[];
  /** Default: every column but the ids. */
  readonly values?: readonly ColumnName[] | undefined;
  /** What to call each of `values`, if not by its name. */
  readonly labels?: readonly (string | undefined)[];
  readonly variableName: string;
  readonly valueName: string;
}
