import * as duckdb from "../sql/duckdb/cast-to-string.js";
import * as spark from "../sql/spark/cast.js";
import { types } from "../types/data-type.js";
import { define, type FunctionEntry } from "./entry.js";
import * as param from "./params.js";

export const prettyTextFunctions: readonly FunctionEntry[] = [
  define({
    name: "to_pretty_string",
    kind: "scalar",
    summary: "Any value as the text that `show` prints for it.",
    internal: true,
    params: [param.anything],
    returns: types.string,
    nullable: false,
    duckdb: ([value]) => duckdb.prettyText(`${value}`, value.type),
    spark: ([value]) => spark.prettyText(`${value}`, value.type),
  }),
];
