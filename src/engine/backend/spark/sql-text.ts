import * as Effect from "effect/Effect";
import * as Semaphore from "effect/Semaphore";
import * as Stream from "effect/Stream";
import { attempt } from "../../errors/attempt.js";
import { AnalysisError, type TypedsetError } from "../../errors/errors.js";
import { pointAt } from "../../plan/source-position.js";
import type { Scoped, SqlStatement, Table } from "../backend.js";
import type { SparkClient } from "./connect/client.js";
import type { Relation } from "./connect/protocol/relation.js";
import { placesInSql } from "./connect/spark-error.js";
import { parameter } from "./parameter.js";
import { sql } from "./run-query.js";
import { relationTable } from "./table-catalog.js";

/** Gives the text of `session.sql` to Spark as it is. */
export function sqlRunner(client: SparkClient): (statement: SqlStatement) => Scoped<Table> {
  // The server holds a statement's views under their own names while it analyzes it.
  const naming = Semaphore.makeUnsafe(1);
  /** What a command gave, or `undefined` for a query. Either way, it is not submitted again. */
  const submitted = new WeakMap<object, Relation | undefined>();

  return (statement) =>
    Effect.gen(function* () {
      const { identity } = statement;
      const input = yield* attempt(() => relationOf(statement));
      if (!submitted.has(identity)) {
        const responses = yield* Stream.runCollect(
          client.execute({ command: { sqlCommand: { input } } }),
        );
        const result = responses.find((each) => each.sqlCommandResult)?.sqlCommandResult?.relation;
        submitted.set(identity, result?.localRelation && result);
      }
      const relation = submitted.get(identity) ?? input;
      const schema = yield* client.schemaOf(relation);
      return yield* relationTable(client, relation, schema, "SQL text", undefined);
    }).pipe(
      Effect.mapError((error) => pointedAt(statement.text, error)),
      (open) => Semaphore.withPermit(naming, open),
    );
}

function pointedAt(text: string, error: TypedsetError): TypedsetError {
  const place = placesInSql.get(error);
  if (place === undefined) return error;
  const earlier = text.split("\n").slice(0, place.line - 1);
  const offset = earlier.reduce((sum, line) => sum + line.length + 1, place.column - 1);
  return new AnalysisError({
    errorClass: error.errorClass,
    message: pointAt(error.message, { text, offset }),
  });
}

function relationOf({ text, named, positional, views }: SqlStatement): Relation {
  const namedArguments = Object.fromEntries(
    [...named].map(([name, value]) => [name, parameter(value)]),
  );
  const root: Relation = {
    sql: { query: text, namedArguments, posArguments: positional.map(parameter) },
  };
  if (views.length === 0) return root;
  const references = views.map(([alias, query]): Relation => {
    const columnNames = query.fields.map(({ name }) => name);
    return { subqueryAlias: { alias, input: { toDf: { input: sql(query.sql), columnNames } } } };
  });
  return { withRelations: { root, references } };
}
