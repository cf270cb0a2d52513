import type { ColumnName, Expression } from "./expression.js";
import type { Binary, Step } from "./relation.js";

/** Gives a table's columns a new identity, so that it can meet itself in a join or a subquery. */
export interface Aliased extends Step<"aliased"> {
  /** What SQL qualifies its columns with. */
  readonly qualifier?: string | undefined;
  /** New names for all the columns, in order. */
  readonly names?: readonly string[] | undefined;
}

export type JoinType = "inner" | "left" | "right" | "full" | "semi" | "anti";

/** With neither `using` nor `condition`, every pair of rows matches. Both inputs are `Aliased`. */
export interface Join extends Binary<"join"> {
  readonly how: JoinType;
  /** Columns that must be equal, each of which the output has once. `"natural"` is all shared names. */
  readonly using?: readonly ColumnName[] | "natural" | undefined;
  readonly condition?: Expression | undefined;
  /**
   * What to add to the right one of two columns of one name; `""` makes that an error. Absent in
   * SQL, where qualifiers tell them apart.
   */
  readonly suffix?: string | undefined;
}

export type SetOperator = "union" | "intersect" | "except";

export interface SetOperation extends Binary<"setOperation"> {
  readonly operator: SetOperator;
  /** Whether equal rows each count. If not, the result has no two equal rows. */
  readonly all: boolean;
  readonly match: "position" | "name" | "exactName";
}

/** Keeps one row for each value of `columns` (all, if empty). */
export interface Distinct extends Step<"distinct"> {
  readonly columns: readonly ColumnName[];
}
