import type { Dialect } from "../dialect.js";
import { cast } from "./cast.js";
import { literal } from "./literal.js";
import { fieldOf, packed } from "./nested.js";
import { storageType } from "./storage-type.js";

export const duckdbDialect: Dialect = {
  name: "duckdb",
  literal,
  cast: (value, to, mode) => cast(`${value}`, value.type, to, mode),
  typed: (sql, type) => `CAST(${sql} AS ${storageType(type)})`,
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
