import type { Dialect } from "../dialect.js";
import { cast } from "./cast.js";
import { literal } from "./literal.js";
import { storageType } from "./storage-type.js";

export const sparkDialect: Dialect = {
  name: "spark",
  literal,
  cast: (value, to, mode) => cast(`${value}`, value.type, to, mode),
  typed: (sql, type) => (type.kind === "null" ? sql : `CAST(${sql} AS ${storageType(type)})`),
  orderKey: (value) => value,
  groupKey: (value) => value,
  frameOffset: ({ value, type }) => literal(value, type),
  ignoringNulls: (openCall) => `${openCall}) IGNORE NULLS`,
  repartition: (count, keys) => `/*+ REPARTITION(${[count, ...keys].join(", ")}) */ `,
  partitionSort: "SORT BY",
  halfJoins: { semi: "LEFT SEMI", anti: "LEFT ANTI" },
  raise: (message) => `raise_error(${message})`,
  share(values, name, body) {
    const bound = values.map((sql, i) => `'v${i}', ${sql}`).join(", ");
    const names = values.map((_, i) => `${name}.v${i}`);
    return `transform(array(named_struct(${bound})), ${name} -> ${body(names)})[0]`;
  },
  sequence: (end) => `range(${end}L)`,
  expand: (from, kept, generator, generated) =>
    `SELECT ${[...kept, ...generated].join(", ")} FROM ${from} ` +
    `LATERAL VIEW ${generator} g AS ${generated.join(", ")}`,
};
