import type { DataType } from "../../types/data-type.js";
import type { Dialect } from "../dialect.js";
import { cast } from "./cast.js";
import { groupKey } from "./group-key.js";
import { literal } from "./literal.js";
import { fieldOf, packed } from "./nested.js";
import { orderKey } from "./order-key.js";
import { storageType } from "./storage-type.js";

const typed = (sql: string, type: DataType): string => `CAST(${sql} AS ${storageType(type)})`;

export const duckdbDialect: Dialect = {
  name: "duckdb",
  literal,
  // DuckDB forgets the type of an expression that it folds to null.
  cast: (value, to, mode) => typed(cast(`${value}`, value.type, to, mode), to),
  typed,
  orderKey,
  groupKey,
  frameOffset({ value, type }) {
    const sql = literal(value, type);
    if (type.kind === "dayTimeInterval") {
      // As in Spark, whole days follow the session's clocks.
      return `(to_days(CAST(${sql} // 86400000000 AS INTEGER)) + to_microseconds(${sql} % 86400000000))`;
    }
    return type.kind === "yearMonthInterval" ? `to_months(${sql})` : sql;
  },
  ignoringNulls: (openCall) => `${openCall} IGNORE NULLS)`,
  repartition: () => "",
  partitionSort: "ORDER BY",
  halfJoins: { semi: "SEMI", anti: "ANTI" },
  raise: (message) => `error(${message})`,
  share(values, name, body) {
    const [bound, names] =
      values.length === 1
        ? [values.join(), [name]]
        : [packed(values), values.map((_, i) => fieldOf(name, i))];
    return `list_transform([${bound}], lambda ${name}: ${body(names)})[1]`;
  },
  sequence: (end) => `range(${end}) AS numbers(id)`,
  expand(from, kept, generator, generated) {
    const select = (columns: string[], source: string): string =>
      `SELECT ${[...kept, ...columns].join(", ")} FROM ${source}`;
    const unnested = (name: string): string => select([`unnest(${generator}) AS ${name}`], from);
    if (generated.length === 1) return unnested(generated.join());
    const fields = generated.map((name, i) => `${fieldOf("element", i)} AS ${name}`);
    return select(fields, `(${unnested("element")})`);
  },
};
