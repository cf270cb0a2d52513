import { AnalysisError } from "../errors/errors.js";
import {
  alias,
  call,
  column,
  type ColumnName,
  type Expression,
  totalCast,
} from "../plan/expression.js";
import type { Relation } from "../plan/relation.js";
import { parseTypeName } from "../types/type-name.js";
import {
  type ColumnsArgument,
  type NamedColumns,
  type NamingFrame,
  type OrCallback,
  type OrderArgument,
  requireCount,
  requireKnownOptions,
  toAliases,
  toExpression,
  toExpressions,
  toSortKeys,
} from "./arguments.js";
import { type ColumnLike, literalOf, named } from "./column.js";
import { Queryable } from "./queryable.js";
import { type SplitOptions, splitPlan } from "./random-split.js";
import { decodeRows, type Row } from "./row.js";

export interface DropnaOptions {
  /** Drop a row if `"any"` of the columns is missing, or only if `"all"` are. Default: `"any"`. */
  readonly how?: "any" | "all";
  /** Keep the rows that have at least this many of the columns. It overrides `how`. */
  readonly thresh?: number;
}

/** A plan node without its input. */
type Step<R = Relation> = R extends { inputs: readonly [Relation] } ? Omit<R, "inputs"> : never;

/** A lazy table whose columns are checked when it runs. For checks by the compiler, use `as`. */
export class DataFrame extends Queryable<Row> {
  constructor(frame: NamingFrame) {
    super(frame, decodeRows);
  }

  /**
   * Picks or computes columns.
   * @example df.select("name", f.col("age").add(1).alias("next"))
   */
  select(...columns: ColumnsArgument[]): DataFrame {
    return this.#then({ kind: "project", columns: toExpressions(this["~frame"], columns) });
  }

  /** Adds a column, or replaces the one of that name. */
  withColumn(name: string, value: OrCallback<ColumnLike>): DataFrame {
    const columns = [named(toExpression(this["~frame"], value), name)];
    return this.#then({ kind: "withColumns", columns, exact: this["~frame"].exact });
  }

  /** Adds or replaces several columns. Each sees the table as it was before this step. */
  withColumns(values: OrCallback<NamedColumns>): DataFrame {
    const columns = toAliases(this["~frame"], values);
    return this.#then({ kind: "withColumns", columns, exact: this["~frame"].exact });
  }

  /** Removes columns. Unlike in Spark, a name that is not there is an error. */
  drop(...names: string[]): DataFrame {
    return this.#then({ kind: "drop", columns: names.map((name) => this.#column(name)) });
  }

  /** Renames columns, given as `{ old: "new" }`. */
  rename(names: Readonly<Record<string, string>>): DataFrame {
    const renames = Object.entries(names).map(([from, to]) => [this.#column(from), to] as const);
    return this.#then({ kind: "rename", renames });
  }

  /** Converts columns in place, given as `{ age: "float" }`. */
  cast(types: Readonly<Record<string, string>>): DataFrame {
    const columns = Object.entries(types).map(([name, type]) =>
      alias(totalCast(this.#column(name), parseTypeName(type)), name),
    );
    return this.#then({ kind: "withColumns", columns, exact: this["~frame"].exact });
  }

  /** Keeps the rows for which the condition is true. */
  filter(condition: OrCallback<ColumnLike>): DataFrame {
    return this.#then({ kind: "filter", condition: toExpression(this["~frame"], condition) });
  }

  /** Sorts by names, columns, or columns' `asc()` and `desc()`. */
  orderBy(...keys: OrderArgument[]): DataFrame {
    return this.#then({ kind: "sort", keys: toSortKeys(this["~frame"], keys) });
  }

  /** Keeps the first `count` rows. */
  limit(count: number): DataFrame {
    return this.#then({ kind: "limit", count: requireCount("A limit", count) });
  }

  /** Groups rows by keys, for `agg` or `count`. */
  groupBy(...keys: ColumnsArgument[]): GroupedData {
    return new GroupedData(this["~frame"], toExpressions(this["~frame"], keys));
  }

  /** Aggregates the whole table into one row. */
  agg(...columns: ColumnsArgument[]): DataFrame {
    return this.groupBy().agg(...columns);
  }

  /** Drops the rows with a null or NaN in the named columns, or in any if none is named. */
  dropna(...args: string[] | [...names: string[], options: DropnaOptions]): DataFrame {
    const given: readonly (string | DropnaOptions)[] = args;
    const options = given.find((arg) => typeof arg === "object") ?? {};
    requireKnownOptions("dropna", options, ["how", "thresh"]);
    const { how = "any", thresh } = options;
    if (!["any", "all"].includes(how)) {
      throw new AnalysisError({ message: `dropna's how must be "any" or "all".` });
    }
    const atLeast =
      thresh === undefined ? (how === "any" ? "all" : 1) : requireCount("thresh", thresh);
    const columns = given
      .filter((arg) => typeof arg === "string")
      .map((name) => this.#column(name));
    return this.#then({ kind: "dropNulls", columns, atLeast });
  }

  /** Replaces nulls and NaN, given as `{ age: 0 }`. */
  fillna(values: Readonly<Record<string, unknown>>): DataFrame {
    const fills = Object.entries(values).map(
      ([name, value]) => [this.#column(name), literalOf(value)] as const,
    );
    return this.#then({ kind: "fillNulls", fills });
  }

  /** Deals the rows at random into one table for each weight. Each row goes to exactly one. */
  randomSplit<const W extends readonly number[]>(
    weights: W,
    options: SplitOptions = {},
  ): { -readonly [I in keyof W]: DataFrame } {
    requireKnownOptions("randomSplit", options, ["seed"]);
    const frame = this["~frame"];
    const parts = splitPlan(frame.plan, weights, options).map(
      (plan) => new DataFrame({ ...frame, plan }),
    );
    return parts as { -readonly [I in keyof W]: DataFrame };
  }

  /** A table that computes these rows once, at its first action, and holds them from then on. */
  cache(): DataFrame {
    return this.#then({ kind: "cache" });
  }

  /** The count, mean, standard deviation, minimum and maximum of number and string columns. */
  describe(...names: string[]): DataFrame {
    return this.#then({ kind: "describe", columns: names.map((name) => this.#column(name)) });
  }

  #column(name: string): ColumnName {
    return column(name, this["~frame"].exact);
  }

  #then(step: Step): DataFrame {
    const frame = this["~frame"];
    return new DataFrame({ ...frame, plan: { ...step, inputs: [frame.plan] } });
  }
}

/** A DataFrame's rows in groups. */
export class GroupedData {
  readonly #frame: NamingFrame;
  readonly #keys: readonly Expression[];

  constructor(frame: NamingFrame, keys: readonly Expression[]) {
    this.#frame = frame;
    this.#keys = keys;
  }

  /** One row for each group: its keys, then the aggregates. */
  agg(...columns: ColumnsArgument[]): DataFrame {
    return this.#aggregate(toExpressions(this.#frame, columns));
  }

  /** One row for each group: its keys, then its number of rows in the column `count`. */
  count(): DataFrame {
    return this.#aggregate([alias(call("count_rows"), "count")]);
  }

  #aggregate(columns: readonly Expression[]): DataFrame {
    const plan: Relation = {
      kind: "aggregate",
      inputs: [this.#frame.plan],
      keys: this.#keys,
      columns,
    };
    return new DataFrame({ ...this.#frame, plan });
  }
}
