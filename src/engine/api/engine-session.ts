import * as Cause from "effect/Cause";
import * as Effect from "effect/Effect";
import * as Exit from "effect/Exit";
import * as Scope from "effect/Scope";
import * as Stream from "effect/Stream";
import type { Backend, Scoped } from "../backend/backend.js";
import { attempt } from "../errors/attempt.js";
import { SchemaError } from "../errors/errors.js";
import type { DeclaredField } from "../plan/declared-field.js";
import type { Relation } from "../plan/relation.js";
import type { CsvOptions, Source } from "../plan/source.js";
import { conformPlan } from "../runtime/conform-plan.js";
import { Engine } from "../runtime/engine.js";
import type { Field } from "../types/data-type.js";
import { requireCount } from "./arguments.js";
import { DataFrame } from "./data-frame.js";
import { ItemTable } from "./item-table.js";
import { Rdd, type RddHome } from "./rdd.js";
import { checkSessionOptions, remoteOf, type SessionOptions } from "./session-options.js";

const CHUNK_ITEMS = 4096;

/** An engine that lasts as long as the surrounding scope. */
export function openEngine(options: SessionOptions): Scoped<Engine> {
  return Effect.gen(function* () {
    yield* attempt(() => checkSessionOptions(options));
    const remote = remoteOf(options);
    const backend = yield* openBackend(remote, options);
    const allowsClientChecks = remote === undefined || options.allowClientChecks === true;
    return new Engine(backend, yield* Effect.scope, allowsClientChecks);
  });
}

/** Each back end is imported on demand, so a program loads the libraries of only one. */
function openBackend(remote: string | undefined, options: SessionOptions): Scoped<Backend> {
  const settings = { ...options, timeZone: options.timeZone ?? "UTC" };
  return remote === undefined
    ? Effect.flatMap(
        Effect.promise(() => import("../backend/duckdb/duckdb-backend.js")),
        ({ openDuckDb }) => openDuckDb(settings),
      )
    : Effect.flatMap(
        Effect.promise(() => import("../backend/spark/spark-backend.js")),
        ({ openSpark }) => openSpark(remote, settings),
      );
}

/** The untyped session: it makes DataFrames and Rdds, and owns what runs them. */
export class EngineSession implements RddHome {
  readonly #scope: Scope.Closeable;
  #stopping: Promise<void> | undefined;

  private constructor(
    readonly engine: Engine,
    scope: Scope.Closeable,
  ) {
    this.#scope = scope;
  }

  static async open(options: SessionOptions = {}): Promise<EngineSession> {
    const scope = Scope.makeUnsafe();
    const opening = Effect.onError(Scope.provide(openEngine(options), scope), () =>
      Scope.close(scope, Exit.void),
    );
    const exit = await Effect.runPromiseExit(opening);
    if (Exit.isFailure(exit)) throw Cause.squash(exit.cause);
    return new EngineSession(exit.value, scope);
  }

  /** Ends running actions and releases everything. It may be called more than once. */
  stop(): Promise<void> {
    return (this.#stopping ??= Effect.runPromise(Scope.close(this.#scope, Exit.void)));
  }

  readonly frameOf = (plan: Relation): DataFrame =>
    new DataFrame({ engine: this.engine, frameOf: this.frameOf, plan, exact: false });

  readonly read = {
    /** With `fields`, the file's columns are converted to them and checked. */
    csv: (path: string, options: CsvOptions = {}, fields?: readonly DeclaredField[]): DataFrame => {
      const file = this.#source({
        format: "csv",
        path,
        options: { ...options },
        ...wanting(fields),
      });
      return fields === undefined ? file : conformFrame(file, fields);
    },
    text: (path: string): DataFrame =>
      conformFrame(this.#source({ format: "text", path }), [
        { name: "value", type: { kind: "string" }, nullable: false, checks: [] },
      ]),
  };

  /** With `fields`, the rows are objects that are checked against them. Without, they are inferred. */
  createDataFrame(rows: Iterable<unknown>, fields?: readonly DeclaredField[]): DataFrame {
    const items = [...rows];
    if (fields === undefined) {
      const table = new ItemTable();
      for (const item of items) table.learn(item);
      return this.frameOf({
        kind: "local",
        inputs: [],
        fields: table.fields(),
        columns: table.columns(items),
      });
    }
    const row = items.findIndex((item) => typeof item !== "object" || item === null);
    if (row >= 0)
      throw new SchemaError({ message: `Row ${row} is not an object.`, row, value: items[row] });
    const columns = fields.map(({ name }) => items.map((item) => cellOf(item as object, name)));
    const local: Relation = { kind: "local", inputs: [], fields, columns };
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

  range(end: number): DataFrame {
    return this.frameOf({ kind: "range", inputs: [], end: requireCount("A range's end", end) });
  }

  textFile(path: string): Rdd<string> {
    return this.read.text(path).rdd.map((row) => row.getAs<string>(0));
  }

  parallelize<T>(items: Iterable<T>): Rdd<T> {
    return new Rdd(this, Stream.rechunk(Stream.fromArray([...items]), CHUNK_ITEMS));
  }

  #source(source: Source): DataFrame {
    return this.frameOf({ kind: "read", inputs: [], source });
  }
}

const wanting = (fields: readonly DeclaredField[] | undefined): { wanted?: Field[] } =>
  fields ? { wanted: fields.map(({ name, type, nullable }) => ({ name, type, nullable })) } : {};

/** A missing `constructor` or `toString` is missing, though every object inherits one. */
const cellOf = (row: object, name: string): unknown =>
  name in Object.prototype && !Object.hasOwn(row, name) ? undefined : Reflect.get(row, name);

/** The frame with exactly the declared columns, converted and checked. */
export function conformFrame(frame: DataFrame, fields: readonly DeclaredField[]): DataFrame {
  return new DataFrame({ ...frame["~frame"], plan: conformPlan(frame["~frame"], fields) });
}
