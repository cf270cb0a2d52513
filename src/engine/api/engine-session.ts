import * as Effect from "effect/Effect";
import * as Exit from "effect/Exit";
import * as Scope from "effect/Scope";
import type { Backend, Scoped } from "../backend/backend.js";
import { attempt } from "../errors/attempt.js";
import type { TypedsetError } from "../errors/errors.js";
import { requireIterable } from "../errors/wrong-argument.js";
import type { SqlParams } from "../parser/parameters.js";
import type { DeclaredField } from "../plan/declared-field.js";
import type { Relation } from "../plan/relation.js";
import { type FileSource, type Source, wanting } from "../plan/source.js";
import { type PostgresOptions, postgresSource } from "../postgres/postgres-source.js";
import { paced } from "../rdd/pass.js";
import { Rdd } from "../rdd/rdd.js";
import type { RddHome } from "../rdd/source.js";
import { type ArrowTable, planOfArrow } from "../runtime/arrow-plan.js";
import { conformPlan } from "../runtime/conform-plan.js";
import { Engine } from "../runtime/engine.js";
import { type Paths, planOfFiles } from "../runtime/files-plan.js";
import { type Machine, openMachine } from "../runtime/machine.js";
import { runAction } from "../runtime/promise-form.js";
import { traced } from "../runtime/spans.js";
import { planOfSql } from "../runtime/sql-plan.js";
import { requireCount } from "./arguments.js";
import { DataFrame } from "./data-frame.js";
import { declaredRows } from "./declared-columns.js";
import { ItemTable } from "./item-table.js";
import { checkSessionOptions, remoteOf, type SessionOptions } from "./session-options.js";

/** What `session.sql` takes. */
export interface SqlOptions {
  /** Values for the query's markers: an object for `:name`, or an array for `?`. */
  readonly params?: SqlParams | undefined;
}

/** The columns of a text file. */
export const LINE_FIELDS: readonly DeclaredField[] = [
  { name: "value", type: { kind: "string" }, nullable: false, checks: [] },
];

/** An engine that lasts as long as the surrounding scope. */
function openEngine(options: SessionOptions): Scoped<Engine> {
  return Effect.gen(function* () {
    yield* attempt(() => checkSessionOptions(options));
    const remote = remoteOf(options);
    const machine = yield* openMachine(options);
    const backend = yield* openBackend(remote, options, machine);
    const allowsClientChecks = remote === undefined || options.allowClientChecks === true;
    return new Engine(backend, machine, yield* Effect.scope, allowsClientChecks);
  });
}

/** Each back end is imported on demand, so a program loads the libraries of only one. */
function openBackend(
  remote: string | undefined,
  options: SessionOptions,
  { workers }: Machine,
): Scoped<Backend> {
  const settings = { ...options, timeZone: options.timeZone ?? "UTC" };
  return remote === undefined
    ? Effect.flatMap(
        Effect.promise(() => import("../backend/duckdb/duckdb-backend.js")),
        ({ openDuckDb }) => openDuckDb(settings, workers),
      )
    : Effect.flatMap(
        Effect.promise(() => import("../backend/spark/spark-backend.js")),
        ({ openSpark }) => openSpark(remote, settings),
      );
}

/** The untyped session: it makes DataFrames and Rdds, and owns what runs them. */
export class EngineSession implements RddHome {
  private constructor(
    readonly engine: Engine,
    private readonly close: Effect.Effect<void>,
  ) {}

  /** A session that stops when the surrounding scope closes, if it has not before. */
  static readonly scoped = Effect.fnUntraced(function* (
    options: SessionOptions = {},
  ): Effect.fn.Return<EngineSession, TypedsetError, Scope.Scope> {
    const own = Scope.makeUnsafe();
    // Whoever asks second waits for the first.
    const close = Effect.uninterruptible(yield* Effect.cached(Scope.close(own, Exit.void)));
    yield* Effect.addFinalizer(() => close);
    const opening = Effect.onError(Scope.provide(openEngine(options), own), () => close);
    return new EngineSession(yield* traced("openSession", opening), close);
  });

  /** A session that lasts until `stop`. */
  static open(options?: SessionOptions): Promise<EngineSession> {
    return runAction(Scope.provide(EngineSession.scoped(options), Scope.makeUnsafe()));
  }

  /** Ends running actions and releases everything. It may be called more than once. */
  stop(): Promise<void> {
    return runAction(this.close);
  }

  readonly frameOf = (plan: Relation): DataFrame =>
    new DataFrame({ engine: this.engine, frameOf: this.frameOf, plan, exact: false });

  /** With `fields`, the files' columns are converted to them and checked. */
  readFiles(
    format: FileSource["format"],
    paths: Paths,
    options: object = {},
    fields?: readonly DeclaredField[],
  ): DataFrame {
    return this.frameOf(planOfFiles(this.engine, format, paths, options, fields));
  }

  /** With `fields`, the table's columns are converted to them and checked. */
  readArrowTable(table: ArrowTable, options: object, fields?: readonly DeclaredField[]): DataFrame {
    return this.frameOf(planOfArrow(this.engine, table, options, fields));
  }

  /** One row for each line, in the column `value`. */
  readText(paths: Paths, options?: object): DataFrame {
    return this.readFiles("text", paths, options, LINE_FIELDS);
  }

  /** With `fields`, the columns are converted to them and checked. */
  readPostgres(
    url: string,
    options: PostgresOptions,
    fields?: readonly DeclaredField[],
  ): DataFrame {
    const table = this.#source({ ...postgresSource(url, options), ...wanting(fields) });
    return fields === undefined ? table : conformFrame(table, fields);
  }

  /** With `fields`, the rows are objects that are checked against them. Without, they are inferred. */
  createDataFrame(rows: Iterable<unknown>, fields?: readonly DeclaredField[]): DataFrame {
    requireIterable("The rows", rows);
    if (fields === undefined) {
      const table = new ItemTable();
      const columns = table.take(rows);
      return this.frameOf({ kind: "local", inputs: [], fields: table.fields(), columns });
    }
    const local = declaredRows(rows, fields);
    return this.frameOf(conformPlan({ engine: this.engine, plan: local }, fields));
  }

  /** The temp view that has this name now, or else a table of the cluster's catalog. */
  table(name: string, fields?: readonly DeclaredField[]): DataFrame {
    const view = this.engine.views.get(name);
    const table = view
      ? this.frameOf(view)
      : this.#source({ format: "table", name, ...wanting(fields) });
    return fields === undefined ? table : conformFrame(table, fields);
  }

  /** A query in Spark's SQL, over the temp views that there are now. */
  sql(text: string, { params }: SqlOptions = {}): DataFrame {
    return this.frameOf(planOfSql(this.engine, text, params));
  }

  range(end: number): DataFrame {
    return this.frameOf({ kind: "range", inputs: [], end: requireCount("A range's end", end) });
  }

  textFile(paths: Paths): Rdd<string> {
    return this.readText(paths).rdd.map((row) => row.getAs<string>(0));
  }

  parallelize<T>(items: Iterable<T>): Rdd<T> {
    const all = [...requireIterable("The items", items)];
    return new Rdd(
      this,
      paced(() => all),
    );
  }

  #source(source: Source): DataFrame {
    return this.frameOf({ kind: "read", inputs: [], source });
  }
}

/** The frame with exactly the declared columns, converted and checked. */
export function conformFrame(frame: DataFrame, fields: readonly DeclaredField[]): DataFrame {
  return new DataFrame({ ...frame["~frame"], plan: conformPlan(frame["~frame"], fields) });
}
