import * as Cause from "effect/Cause";
import * as Effect from "effect/Effect";
import * as Exit from "effect/Exit";
import * as Scope from "effect/Scope";
import * as Stream from "effect/Stream";
import type { Scoped } from "../backend/backend.js";
import { attempt } from "../errors/attempt.js";
import { SchemaError } from "../errors/errors.js";
import type { DeclaredField } from "../plan/declared-field.js";
import type { Relation } from "../plan/relation.js";
import type { CsvOptions, FileSource } from "../plan/source.js";
import { conformPlan } from "../runtime/conform-plan.js";
import { Engine } from "../runtime/engine.js";
import { requireCount } from "./arguments.js";
import { DataFrame } from "./data-frame.js";
import { ItemTable } from "./item-table.js";
import { Rdd, type RddHome } from "./rdd.js";
import { checkSessionOptions, type SessionOptions } from "./session-options.js";

const CHUNK_ITEMS = 4096;

/** An engine that lasts as long as the surrounding scope. */
export function openEngine(options: SessionOptions): Scoped<Engine> {
  return Effect.gen(function* () {
    yield* attempt(() => checkSessionOptions(options));
    const { openDuckDb } = yield* Effect.promise(
      () => import("../backend/duckdb/duckdb-backend.js"),
    );
    const backend = yield* openDuckDb({ ...options, timeZone: options.timeZone ?? "UTC" });
    return new Engine(backend, yield* Effect.scope);
  });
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
      const wanted = fields?.map(({ name, type, nullable }) => ({ name, type, nullable }));
      const file = this.#file({
        format: "csv",
        path,
        options: { ...options },
        ...(wanted && { wanted }),
      });
      return fields === undefined ? file : conformFrame(file, fields);
    },
    text: (path: string): DataFrame =>
      conformFrame(this.#file({ format: "text", path }), [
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

  range(end: number): DataFrame {
    return this.frameOf({ kind: "range", inputs: [], end: requireCount("A range's end", end) });
  }

  textFile(path: string): Rdd<string> {
    return this.read.text(path).rdd.map((row) => row.getAs<string>(0));
  }

  parallelize<T>(items: Iterable<T>): Rdd<T> {
    return new Rdd(this, Stream.rechunk(Stream.fromArray([...items]), CHUNK_ITEMS));
  }

  #file(source: FileSource): DataFrame {
    return this.frameOf({ kind: "read", inputs: [], source });
  }
}

/** A missing `constructor` or `toString` is missing, though every object inherits one. */
const cellOf = (row: object, name: string): unknown =>
  name in Object.prototype && !Object.hasOwn(row, name) ? undefined : Reflect.get(row, name);

/** The frame with exactly the declared columns, converted and checked. */
export function conformFrame(frame: DataFrame, fields: readonly DeclaredField[]): DataFrame {
  return new DataFrame({ ...frame["~frame"], plan: conformPlan(frame["~frame"], fields) });
}
