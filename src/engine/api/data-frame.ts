import { AnalysisError } from "../errors/errors.js";
import { requireKnownOptions } from "../errors/known-options.js";
import {
  entriesOf,
  isRecord,
  requireArray,
  requireFunction,
  requireName,
  requireString,
} from "../errors/wrong-argument.js";
import { parseExpression } from "../parser/parse.js";
import type { SetOperator } from "../plan/combining.js";
import { alias, column, type ColumnName, type Literal, totalCast } from "../plan/expression.js";
import { cubeSets, rollupSets } from "../plan/grouping-sets.js";
import type { Relation } from "../plan/relation.js";
import { isStreaming } from "../plan/streaming.js";
import { rejectedRowsOf } from "../runtime/rejected-rows.js";
import { durationMs } from "../types/duration.js";
import { parseTypeName } from "../types/type-name.js";
import {
  type ColumnsArgument,
  type NamedColumns,
  type NamingFrame,
  type OrCallback,
  type OrderArgument,
  requireCount,
  toAliases,
  toExpression,
  toExpressions,
  toSortKeys,
} from "./arguments.js";
import { type ColumnLike, literalOf, named } from "./column.js";
import {
  type CrossJoinOptions,
  crossJoinPlan,
  type JoinOptions,
  joinPlan,
  type Other,
  setPlan,
} from "./combine.js";
import { requireNoExtra } from "./extra-arguments.js";
import { GroupedData, type PendingAggregate, subtotals } from "./grouped-data.js";
import { Queryable } from "./queryable.js";
import { decodeRows, type Row } from "./row.js";
import { type SampleOptions, samplePlan, type SplitOptions, splitPlan } from "./sampling.js";
import { StreamWriter } from "./stream-writer.js";
import { Writer } from "./writer.js";

export interface UnpivotOptions {
  /** The columns to keep on every row. */
  readonly ids: readonly string[];
  /** The columns to turn into rows. Default: all the others. */
  readonly values?: readonly string[];
  /** The new column of names. Default: `"variable"`. */
  readonly variableColumnName?: string;
  /** The new column of values. Default: `"value"`. */
  readonly valueColumnName?: string;
}

export interface DropnaOptions {
  /** Drop a row if `"any"` of the columns is missing, or only if `"all"` are. Default: `"any"`. */
  readonly how?: "any" | "all";
  /** Keep the rows that have at least this many of the columns. It overrides `how`. */
  readonly thresh?: number;
}

/** A plan node without its input. */
type Step<R = Relation> = R extends { inputs: readonly [Relation] } ? Omit<R, "inputs"> : never;

function replacementOf(pair: readonly unknown[]): readonly [from: Literal, to: Literal] {
  if (Array.isArray(pair) && pair.length === 2) return [literalOf(pair[0]), literalOf(pair[1])];
  throw new AnalysisError({
    message: 'A replacement must be a pair, such as ["NYC", "New York"].',
  });
}

/** A lazy table whose columns are checked when it runs. For checks by the compiler, use `as`. */
export class DataFrame extends Queryable<Row> {
  constructor(frame: NamingFrame) {
    super(frame, decodeRows);
  }

  /** Saves the rows, as in `await df.write.parquet("out")`. */
  get write(): Writer {
    return new Writer(this["~frame"]);
  }

  /** Starts a query of a stream, as in `await df.writeStream.console()`. */
  get writeStream(): StreamWriter {
    return new StreamWriter(this["~frame"], (batch) => batch);
  }

  /** Whether its rows keep arriving, from a source of `session.readStream`. */
  get isStreaming(): boolean {
    return isStreaming(this["~frame"].plan);
  }

  /**
   * Picks or computes columns.
   * @example df.select("name", f.col("age").add(1).alias("next"))
   */
  select(...columns: ColumnsArgument[]): DataFrame {
    return this.#then({ kind: "project", columns: toExpressions(this["~frame"], columns) });
  }

  /**
   * Picks or computes columns, each written in Spark's SQL.
   * @example df.selectExpr("name", "age + 1 AS next")
   */
  selectExpr(...expressions: string[]): DataFrame {
    const columns = expressions.map(parseExpression).map(this["~frame"].engine.udfs.bind);
    return this.#then({ kind: "project", columns });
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
    const renames = entriesOf("rename", '{ old: "new" }', names).map(
      ([from, to]) => [this.#column(from), requireName(to)] as const,
    );
    return this.#then({ kind: "rename", renames });
  }

  /** Converts columns in place, given as `{ age: "float" }`. */
  cast(types: Readonly<Record<string, string>>): DataFrame {
    const columns = entriesOf("cast", '{ age: "float" }', types).map(([name, type]) =>
      alias(totalCast(this.#column(name), parseTypeName(type)), name),
    );
    return this.#then({ kind: "withColumns", columns, exact: this["~frame"].exact });
  }

  /** Keeps the rows for which the condition is true. */
  filter(condition: OrCallback<ColumnLike>): DataFrame {
    requireNoExtra("filter", arguments.length);
    return this.#then({ kind: "filter", condition: toExpression(this["~frame"], condition) });
  }

  /** Sorts by names, columns, or columns' `asc()` and `desc()`. */
  orderBy(...keys: OrderArgument[]): DataFrame {
    return this.#then({ kind: "sort", keys: toSortKeys(this["~frame"], keys) });
  }

  /** Names a stream's column of event times, and how late a row may be. In batch it does nothing. */
  withWatermark(name: string, delay: string | number): DataFrame {
    const delayMs = durationMs(delay, "The delay of withWatermark");
    return this.#then({ kind: "watermark", column: this.#column(name), delayMs });
  }

  /** Keeps the first `count` rows. */
  limit(count: number): DataFrame {
    return this.#then({ kind: "limit", count: requireCount("A limit", count) });
  }

  /** Skips the first `count` rows. */
  offset(count: number): DataFrame {
    return this.#then({ kind: "limit", offset: requireCount("An offset", count) });
  }

  /** Keeps one of each set of equal rows. */
  distinct(): DataFrame {
    requireNoExtra("distinct", arguments.length);
    return this.dropDuplicates();
  }

  /** Keeps one row, any one, for each value of the named columns. */
  dropDuplicates(...names: string[]): DataFrame {
    return this.#then({ kind: "distinct", columns: names.map((name) => this.#column(name)) });
  }

  /**
   * Pairs rows with those of another table.
   * @example orders.join(customers, { on: "customerId", how: "left" })
   */
  join(other: Other, options: JoinOptions): DataFrame {
    return this.#with(joinPlan(this["~frame"], other, options));
  }

  /** Pairs every row with every row of another table. */
  crossJoin(other: Other, options: CrossJoinOptions = {}): DataFrame {
    return this.#with(crossJoinPlan(this["~frame"], other, options));
  }

  /** The rows of both tables, equal ones too. Unlike in Spark, columns match by name. */
  union(other: Other): DataFrame {
    requireNoExtra("union", arguments.length);
    return this.#combine("union", true, other);
  }

  /** The different rows that both tables have. */
  intersect(other: Other): DataFrame {
    return this.#combine("intersect", false, other);
  }

  /** The rows that both tables have, as many times as both have them. */
  intersectAll(other: Other): DataFrame {
    return this.#combine("intersect", true, other);
  }

  /** The different rows that the other table lacks. */
  except(other: Other): DataFrame {
    return this.#combine("except", false, other);
  }

  /** The rows that are left when each row of the other table has taken one equal row away. */
  exceptAll(other: Other): DataFrame {
    return this.#combine("except", true, other);
  }

  /** Groups rows by keys, for `agg` or `count`. */
  groupBy(...keys: ColumnsArgument[]): GroupedData {
    return new GroupedData(this["~frame"], toExpressions(this["~frame"], keys));
  }

  /** Groups by all the keys, then by each shorter prefix of them. A key that is left out is null. */
  rollup(...keys: ColumnsArgument[]): PendingAggregate {
    const expressions = toExpressions(this["~frame"], keys);
    return subtotals(this["~frame"], expressions, rollupSets(expressions.length));
  }

  /** Groups by every subset of the keys. A key that is left out is null. */
  cube(...keys: ColumnsArgument[]): PendingAggregate {
    const expressions = toExpressions(this["~frame"], keys);
    return subtotals(this["~frame"], expressions, cubeSets(expressions.length));
  }

  /** Turns columns into rows of a name and a value. */
  unpivot(options: UnpivotOptions): DataFrame {
    requireKnownOptions("unpivot", options, [
      "ids",
      "values",
      "variableColumnName",
      "valueColumnName",
    ]);
    const columns = (what: string, names: readonly string[]): ColumnName[] =>
      requireArray(what, names).map((name) => this.#column(name));
    return this.#then({
      kind: "unpivot",
      ids: columns("unpivot's ids", options.ids),
      values: options.values && columns("unpivot's values", options.values),
      variableName: requireName(options.variableColumnName ?? "variable"),
      valueName: requireName(options.valueColumnName ?? "value"),
    });
  }

  /** Aggregates the whole table into one row. */
  agg(...columns: ColumnsArgument[]): DataFrame {
    return this.groupBy().agg(...columns);
  }

  /** Drops the rows with a null or NaN in the named columns, or in any if none is named. */
  dropna(...args: string[] | [...names: string[], options: DropnaOptions]): DataFrame {
    const last = args.at(-1);
    const hasOptions = isRecord(last) || last === undefined;
    const options = (hasOptions ? (last ?? {}) : {}) as DropnaOptions;
    const names = (hasOptions ? args.slice(0, -1) : args) as string[];
    requireKnownOptions("dropna", options, ["how", "thresh"]);
    const { how = "any", thresh } = options;
    if (!["any", "all"].includes(how)) {
      throw new AnalysisError({ message: `dropna's how must be "any" or "all".` });
    }
    const atLeast =
      thresh === undefined ? (how === "any" ? "all" : 1) : requireCount("thresh", thresh);
    const columns = names.map((name) => this.#column(name));
    return this.#then({ kind: "dropNulls", columns, atLeast });
  }

  /** Replaces nulls and NaN, given as `{ age: 0 }`. */
  fillna(values: Readonly<Record<string, unknown>>): DataFrame {
    const fills = entriesOf("fillna", "{ age: 0 }", values).map(
      ([name, value]) => [this.#column(name), literalOf(value)] as const,
    );
    return this.#then({ kind: "fillNulls", fills });
  }

  /** Swaps values for others, given as pairs for each column: `{ city: [["NYC", "New York"]] }`. */
  replace(
    changes: Readonly<Record<string, readonly (readonly [from: unknown, to: unknown])[]>>,
  ): DataFrame {
    const columns = entriesOf("replace", '{ city: [["NYC", "New York"]] }', changes).map(
      ([name, pairs]) =>
        [
          this.#column(name),
          requireArray("A column's replacements", pairs).map(replacementOf),
        ] as const,
    );
    return this.#then({ kind: "replace", columns });
  }

  /** Keeps each row with the chance `fraction`. */
  sample(fraction: number, options: SampleOptions = {}): DataFrame {
    return this.#with(samplePlan(this["~frame"].plan, fraction, options));
  }

  /** Deals the rows at random into one table for each weight. Each row goes to exactly one. */
  randomSplit<const W extends readonly number[]>(
    weights: W,
    options: SplitOptions = {},
  ): { -readonly [I in keyof W]: DataFrame } {
    const parts = splitPlan(this["~frame"].plan, weights, options).map((plan) => this.#with(plan));
    return parts as { -readonly [I in keyof W]: DataFrame };
  }

  /** Has a cluster deal the rows into `count` partitions, by the named columns if there are any. */
  repartition(count: number, ...names: string[]): DataFrame {
    if (requireCount("The number of partitions", count) === 0) {
      throw new AnalysisError({ message: "The number of partitions must be at least 1." });
    }
    return this.#then({
      kind: "repartition",
      count,
      columns: names.map((name) => this.#column(name)),
    });
  }

  /** Applies a function to the table, so that your own steps can join a chain. */
  transform<R>(step: (table: DataFrame) => R): R {
    requireFunction("The argument of transform", step);
    return step(this);
  }

  /** A table that computes these rows once, at its first action, and holds them from then on. */
  cache(): DataFrame {
    return this.#then({ kind: "cache" });
  }

  /** The count, mean, standard deviation, minimum and maximum of number and string columns. */
  describe(...names: string[]): DataFrame {
    const columns = names.map((name) => this.#column(name));
    return this.#then({
      kind: "describe",
      columns,
      statistics: ["count", "mean", "stddev", "min", "max"],
    });
  }

  /** Like `describe`, with quartiles, or with the statistics that you name, such as `"90%"`. */
  summary(...statistics: string[]): DataFrame {
    const usual = ["count", "mean", "stddev", "min", "25%", "50%", "75%", "max"];
    return this.#then({
      kind: "describe",
      columns: [],
      statistics:
        statistics.length > 0
          ? statistics.map((each) => requireString("A statistic", each))
          : usual,
    });
  }

  /** The rows of this table's files that `mode` dropped or mended, each with its line and reason. */
  rejectedRows(): DataFrame {
    return this.#with(rejectedRowsOf(this["~frame"].plan));
  }

  #combine(operator: SetOperator, all: boolean, other: Other): DataFrame {
    return this.#with(setPlan(operator, all, this["~frame"], other));
  }

  #column(name: string): ColumnName {
    return column(requireName(name), this["~frame"].exact);
  }

  #then(step: Step): DataFrame {
    // In Node 20, a key added after a spread gives each object a shape of its own, slow to read.
    return this.#with({ inputs: [this["~frame"].plan], ...step });
  }

  #with(plan: Relation): DataFrame {
    return new DataFrame({ ...this["~frame"], plan });
  }
}
