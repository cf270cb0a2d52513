import type { RecordBatch } from "apache-arrow";
import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import type { NamingFrame } from "../../engine/api/arguments.js";
import { DataFrame } from "../../engine/api/data-frame.js";
import { Queryable } from "../../engine/api/queryable.js";
import type { Scoped } from "../../engine/backend/backend.js";
import type { MllibEstimator, MllibModel } from "../../engine/backend/mllib.js";
import { defined } from "../../engine/errors/defined.js";
import { AnalysisError, ExecutionError, type TypedsetError } from "../../engine/errors/errors.js";
import { quoted } from "../../engine/errors/nearest-name.js";
import { weightsType } from "../../engine/functions/vectors.js";
import { alias, call, column, type Expression, literal } from "../../engine/plan/expression.js";
import type { Relation } from "../../engine/plan/relation.js";
import { type Action, collect, decodeTuples, schema } from "../../engine/runtime/actions.js";
import type { ActionOptions } from "../../engine/runtime/engine.js";
import { execute, submit } from "../../engine/runtime/execute.js";
import { type Field, types } from "../../engine/types/data-type.js";
import { Dataset } from "../../typed/dataset/dataset.js";

/** A call that pairs each element of a vector with a number. */
export const weighted = (name: string, vector: Expression, weights: Float64Array): Expression =>
  call(name, vector, literal(Array.from(weights), weightsType));

/**
 * A Dataset or a DataFrame, as one stage sees it. This is all that stages know of the engine, and
 * it puts the stage's name into every error.
 */
export class StageTable {
  private constructor(
    private readonly frame: NamingFrame,
    private readonly kind: string,
    /** Where the stage stands in its pipelines, outermost first. */
    private readonly path: readonly number[],
  ) {}

  /** The table that a caller gave to a stage of this kind. */
  static of(table: unknown, kind: string): StageTable {
    if (table instanceof Queryable) return new StageTable(table["~frame"], kind, []);
    throw new AnalysisError({
      message: `${kind} takes a Dataset or a DataFrame. Make one with a session first.`,
    });
  }

  /** This table, as a stage of the pipeline that sees `outer` sees it. */
  within(outer: StageTable, index: number, kind: string): StageTable {
    return new StageTable(this.frame, kind, [...outer.path, index]);
  }

  /** The start of a message about a column. */
  place(name: string): string {
    return `${this.#stage}: column ${quoted(name)}`;
  }

  failure(problem: string): ExecutionError {
    return new ExecutionError({ message: `${this.#stage}: ${problem}` });
  }

  /** A column that must hold numbers, booleans or vectors, with no null or NaN. */
  feature(name: string): Expression {
    return this.#checked("checked_feature", name);
  }

  /** A column that must hold finite numbers. */
  number(name: string): Expression {
    return this.#checked("checked_number", name);
  }

  /** A column that must hold vectors, of this width if one is given. */
  vector(name: string, width?: number): Expression {
    const widths = width === undefined ? [] : [literal(width, types.integer)];
    return this.#checked("checked_vector", name, ...widths);
  }

  /** The width of a vector that comes from this column. Its elements must be finite. */
  finiteWidth(vector: Expression, name: string): Expression {
    return call("finite_width", vector, literal(this.place(name), types.string));
  }

  /** A computed number that must be finite. */
  finite(value: Expression, description: string): Expression {
    return call("checked_number", value, literal(`${this.#stage}: ${description}`, types.string));
  }

  /** Adds a column, which must be new. */
  add(name: string, value: Expression): StageTable {
    return this.#withColumns([[name, value]]);
  }

  /** Keeps only these computed columns. */
  select(columns: Readonly<Record<string, Expression>>): StageTable {
    // They are added first, under names of their own, so that a missing input names the stage.
    const own = (name: string): string => `${this.#stage} reads ${name}`;
    const added = this.#withColumns(Object.entries(columns).map(([name, e]) => [own(name), e]));
    const picked = Object.keys(columns).map((name) => alias(column(own(name)), name));
    return this.#over({ kind: "project", inputs: [added.frame.plan], columns: picked });
  }

  /** Checks the plan and gives its columns, without computing a row. */
  fields(): Action<Field[]> {
    return schema(this.frame);
  }

  /** The width of a vector column, if the plan tells it. */
  widthOf(name: string): Action<number | undefined> {
    return Effect.map(this.select({ vector: this.vector(name) }).fields(), ([field]) =>
      field?.type.kind === "vector" ? field.type.size : undefined,
    );
  }

  /** Whether a fit must go to the rows, with `fitWithMllib`, and not read `batches`. */
  get isOnCluster(): boolean {
    return this.frame.engine.backend.mllib !== undefined;
  }

  /** Has the cluster fit an estimator to these columns. The scope frees the model. */
  fitWithMllib(estimator: MllibEstimator): Scoped<MllibModel> {
    const mllib = defined(this.frame.engine.backend.mllib);
    return submit(this.frame, (rows) => mllib.fit(estimator, rows));
  }

  /** The rows, at the pace of their reader. */
  batches(): Stream.Stream<RecordBatch, TypedsetError> {
    return Stream.unwrap(Effect.map(execute(this.frame, "paced"), ({ batches }) => batches));
  }

  /** Numeric aggregates of the whole table. */
  aggregate(columns: readonly Expression[]): Action<number[]> {
    const { frame } = this.#over({
      kind: "aggregate",
      inputs: [this.frame.plan],
      keys: [],
      columns,
    });
    return Effect.map(collect(frame, decodeTuples), (rows) => rows.flat().map(Number));
  }

  /** Runs an action in the table's session, for the promise API. */
  run<A>(action: Action<A>, options?: ActionOptions): Promise<A> {
    return this.frame.engine.run(action, options);
  }

  /** A table of the kind that the caller gave. */
  toCaller(): Dataset<unknown> | DataFrame {
    return this.frame.exact ? this.toDataset() : new DataFrame(this.frame);
  }

  /** Takes the row type on trust. */
  toDataset<T>(): Dataset<T> {
    return new Dataset<T>(new DataFrame(this.frame));
  }

  get #stage(): string {
    const position = this.path.map((index) => `stages[${index}]`).join(".");
    return position === "" ? this.kind : `${position} ${this.kind}`;
  }

  #checked(check: string, name: string, ...rest: Expression[]): Expression {
    const place = literal(this.place(name), types.string);
    return call(check, column(name, this.frame.exact), place, ...rest);
  }

  #withColumns(values: readonly (readonly [string, Expression])[]): StageTable {
    const { plan, exact } = this.frame;
    const columns = values.map(([name, value]) => alias(value, name));
    return this.#over({
      kind: "withColumns",
      inputs: [plan],
      columns,
      exact,
      addedBy: this.#stage,
    });
  }

  #over(plan: Relation): StageTable {
    return new StageTable({ ...this.frame, plan }, this.kind, this.path);
  }
}
