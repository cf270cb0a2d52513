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

/** The measure of a column that came as codes from another cache. */
const CODED = -1;

/**
 * Learns a stored table's size and the bounds of its decimals, and turns strings of few values into
 * an `ENUM`. That takes a byte or two a row instead of 16 or more, and groups without hashing.
 */
export const compactTable = (database: Database, table: Table): Scoped<Table> =>
  Effect.gen(function* () {
    const { fields, from } = table;
    const measures = ["count(*)", ...fields.map(measureOf)];
    const [rowCount = 0, ...found] = yield* measure(database, from, measures);
    const isWorthCoding = (values: number): boolean =>
      rowCount >= LEAST_CODED_ROWS && values > 0 && values <= MOST_VALUES;
    const forms: (ColumnForm | undefined)[] = [];
    for (const [i, field] of fields.entries()) {
      const [sql, value] = [columnName(field, i), found[i] ?? 0];
      if (field.type.kind === "decimal") forms[i] = { kind: "bounded", most: value };
      else if (value === CODED || (isWorthCoding(value) && (yield* encode(database, from, sql)))) {
        forms[i] = { kind: "coded", sql };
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
  const values = `if(max(strlen(${name})) <= ${MOST_BYTES_A_VALUE}, approx_count_distinct(${name}), 0)`;
  return `if(typeof(min(${name})) = 'VARCHAR', ${values}, ${CODED})`;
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

/** Gives false, and leaves the column as it was, if it cannot be written anew, as when memory is short. */
function encode(database: Database, from: string, column: string): Effect.Effect<boolean> {
  const type = `${from}_${column}`;
  // DuckDB cannot sort an `ENUM` that holds a NUL. Such a value is left out, and so stops the change.
  const values = `SELECT v FROM (SELECT DISTINCT ${column} FROM ${from}) t(v) WHERE NOT contains(v, chr(0)) ORDER BY v`;
  const alter = `CREATE TYPE ${type} AS ENUM (${values}); ALTER TABLE ${from} ALTER ${column} TYPE ${type}`;
  // The column keeps its own list of the values.
  const drop = Effect.ignore(runBriefly(database, `DROP TYPE IF EXISTS ${type}`));
  return Effect.isSuccess(Effect.ensuring(runStatement(database, alter), drop));
}
