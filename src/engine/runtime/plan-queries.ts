import type { RecordBatch } from "apache-arrow";
import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import type { Backend, Query, Scoped, Table } from "../backend/backend.js";
import { attempt } from "../errors/attempt.js";
import type { TypedsetError } from "../errors/errors.js";
import { kept, type Operator, projection } from "../plan/operator.js";
import type { Violation } from "../plan/term.js";
import { compileQuery } from "../sql/compile-query.js";
import { type Field, types } from "../types/data-type.js";
import { explainFailure } from "./explain-failure.js";
import { inStages } from "./stages.js";

export type Batches = Stream.Stream<RecordBatch, TypedsetError>;

/** `whole` says that the reader keeps all the rows, so nothing is gained by pacing them. */
export type Delivery = "whole" | "paced";

/** Anything with columns, such as an operator. */
interface Columned {
  readonly output: readonly Field[];
}

export const fieldsOf = ({ output }: Columned): Field[] =>
  output.map(({ name, type, nullable }) => ({ name, type, nullable }));

const FILLER: Field = { name: "filler", type: types.boolean, nullable: false };

/** The columns that carry an operator's rows. Engines have no row without a column. */
export const carrierOf = (node: Columned): Field[] =>
  node.output.length > 0 ? fieldsOf(node) : [FILLER];

/** The step with its columns listed by name, which is how a query must end. */
export const listed = (node: Operator): Operator =>
  node.kind === "projection" ? node : projection(node, node.output.map(kept));

/** Writes the queries of one plan. One can end up inside another, so it explains them together. */
export class PlanQueries {
  readonly #violations = new Map<number, Violation>();
  readonly #tables: Table[];

  constructor(
    private readonly backend: Backend,
    sources: Iterable<Table> = [],
  ) {
    this.#tables = [...sources];
  }

  /** Restates a failure of any of the queries in terms of the data that caused it. */
  readonly explain = (error: TypedsetError): Effect.Effect<never, TypedsetError> =>
    explainFailure(error, this.#violations, this.#tables);

  /** Has a table diagnose failures, ahead of those that it reads. */
  consult(table: Table): void {
    this.#tables.unshift(table);
  }

  /** The query for operators that all have SQL. If they are too many, earlier stages run now. */
  write(root: Operator, fillsCache = false): Scoped<Query> {
    const last = inStages(root, (stage) =>
      Effect.flatMap(this.compile(stage), (query) => this.store(query)),
    );
    return Effect.flatMap(last, (stage) => this.compile(stage, fillsCache));
  }

  /** The same as one query, however long. It runs nothing. */
  compile(root: Operator, fillsCache = false): Effect.Effect<Query, TypedsetError> {
    return attempt(() => {
      const { tune, dialect } = this.backend;
      const { sql, violations } = compileQuery(tune?.(root, fillsCache) ?? root, dialect);
      for (const [number, violation] of violations) this.#violations.set(number, violation);
      return { sql, fields: carrierOf(root) };
    });
  }

  /** Computes a query once, for later ones to read. */
  store(query: Query): Scoped<Table> {
    const { backend } = this;
    return Effect.catch(backend.checkpoint?.(query) ?? backend.store(query), this.explain);
  }

  run(query: Query, delivery: Delivery): Batches {
    return Stream.catch(this.backend.run(query, delivery), (error) =>
      Stream.fromEffect(this.explain(error)),
    );
  }
}
