import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import type { TypedsetError } from "../../errors/errors.js";
import { type Field, types } from "../../types/data-type.js";
import type { ColumnForm, Scoped, Table } from "../backend.js";
import type { Database } from "./database.js";
import { runBriefly, runQuery, runStatement } from "./run-query.js";
import { columnName } from "./table-appender.js";

/** One of DuckDB's row groups. Fewer rows are quick to read however they are held. */
export const LEAST_CODED_ROWS = 122_880;

/** Every query that reads a coded column handles its list of values, so that must be small. */
const [MOST_VALUES, MOST_BYTES_A_VALUE] = [2000, 200];

/**
 * Learns a stored table's size and the bounds of its decimals, and turns strings of few values into
 * an `ENUM`. That takes a byte or two a row instead of 16 or more, and groups without hashing.
 */
export const compactTable = (database: Database, table: Table): Scoped<Table> =>
  Effect.gen(function* () {
    const { fields, from } = table;
    const measures = ["count(*)", ...fields.map(measureOf)];
    const [rowCount = 0, ...found] = yield* measure(database, from, measures);
    const forms: (ColumnForm | undefined)[] = [];
    for (const [i, field] of fields.entries()) {
      const value = found[i] ?? 0;
      if (field.type.kind === "decimal") forms[i] = { kind: "bounded", most: value };
      else if (rowCount >= LEAST_CODED_ROWS && value > 0 && value <= MOST_VALUES) {
        forms[i] = yield* encode(database, from, columnName(field, i));
      }
    }
    const columns = table.columns.map((sql, i) =>
      forms[i]?.kind === "coded" ? `CAST(${sql} AS VARCHAR)` : sql,
    );
    return { ...table, columns, rowCount, ...(forms.length > 0 && { forms }) };
  });

/** For decimals, their greatest size. For short strings, about how many values they have. */
function measureOf(field: Field, index: number): string {
  const name = columnName(field, index);
  if (field.type.kind === "decimal") return `greatest(abs(min(${name})), abs(max(${name})))`;
  if (field.type.kind !== "string") return "0";
  return `if(max(strlen(${name})) <= ${MOST_BYTES_A_VALUE}, approx_count_distinct(${name}), 0)`;
}

function measure(
  database: Database,
  from: string,
  measures: readonly string[],
): Effect.Effect<number[], TypedsetError> {
  const numbers = measures.map((sql) => `coalesce(CAST(${sql} AS DOUBLE), 0)`);
  const sql = `SELECT unnest([${numbers.join(", ")}]) FROM ${from}`;
  const fields = [{ name: "n", type: types.double, nullable: false }];
  return Effect.map(Stream.runCollect(runQuery(database, { sql, fields }, "whole")), (batches) =>
    batches.flatMap((batch) => Array.from<unknown, number>(batch.getChildAt(0) ?? [], Number)),
  );
}

/** Gives `undefined`, and leaves the column as it was, if there is no room to write it anew. */
function encode(database: Database, from: string, column: string): Scoped<ColumnForm | undefined> {
  const typeName = `${from}_${column}`;
  const values = `SELECT DISTINCT ${column} FROM ${from} WHERE ${column} IS NOT NULL ORDER BY 1`;
  const statements = [
    `CREATE TYPE ${typeName} AS ENUM (${values})`,
    `ALTER TABLE ${from} ALTER ${column} TYPE ${typeName}`,
  ];
  return Effect.addFinalizer(() =>
    Effect.ignore(runBriefly(database, `DROP TYPE IF EXISTS ${typeName}`)),
  ).pipe(
    Effect.andThen(runStatement(database, statements.join("; "))),
    Effect.as({ kind: "coded", sql: column, typeName } as const),
    Effect.orElseSucceed(() => undefined),
  );
}
