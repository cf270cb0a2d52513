import type { Call, Expression, SortKey } from "./expression.js";
import type { GroupingSets, Leaf, Relation, Step } from "./relation.js";

export interface Grouping {
  /** `"all"` is every column of the select list that has no aggregate. */
  readonly keys: readonly Expression[] | "all";
  readonly sets?: GroupingSets | undefined;
}

/** A `SELECT` with the clauses that can see each other's names. */
export interface Select extends Step<"select"> {
  readonly columns: readonly Expression[];
  readonly distinct?: boolean;
  readonly where?: Expression | undefined;
  readonly groupBy?: Grouping | undefined;
  readonly having?: Expression | undefined;
  readonly orderBy?: readonly SortKey[] | undefined;
}

export interface Values extends Leaf<"values"> {
  readonly rows: readonly (readonly Expression[])[];
}

/** Adds a generator's columns, and repeats each row for each row that it makes. */
export interface LateralView extends Step<"lateralView"> {
  readonly generator: Call;
  readonly qualifier?: string | undefined;
  readonly names?: readonly string[] | undefined;
}

/**
 * A whole SQL text. Its last input is its query. Before that come the views and common tables that
 * it names, so that a walk of the plan also meets those that only a subquery reads.
 */
export interface Statement {
  readonly kind: "statement";
  readonly inputs: readonly Relation[];
}
