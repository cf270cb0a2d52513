import type { ColumnName, Expression, Literal } from "./expression.js";
import type { Step } from "./relation.js";

/** Aggregates each group once for each of `values`, over the rows where `column` has that value. */
export interface Pivot extends Step<"pivot"> {
  readonly keys: readonly Expression[];
  readonly column: ColumnName;
  readonly values: readonly Literal[];
  readonly columns: readonly Expression[];
}

/** Turns the columns `values` into rows of a name and a value, beside the columns `ids`. */
export interface Unpivot extends Step<"unpivot"> {
  readonly ids: readonly ColumnName[];
  /** Default: every column but the ids. */
  readonly values?: readonly ColumnName[] | undefined;
  readonly variableName: string;
  readonly valueName: string;
}
