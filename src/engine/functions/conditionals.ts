import * as duckdb from "../sql/duckdb/text.js";
import * as spark from "../sql/spark/text.js";
import { types } from "../types/data-type.js";
import { define, type FunctionEntry } from "./entry.js";
import * as param from "./params.js";
import { allAlike } from "./unify.js";

const NOT_FINITE = [
  "CAST_OVERFLOW",
  "NaN or infinity cannot be cast to a decimal. Use tryCast to get null.",
] as const;

export const conditionalFunctions: readonly FunctionEntry[] = [
  define({
    name: "coalesce",
    kind: "scalar",
    summary: "The first argument that is not null.",
    params: [param.anything],
    rest: param.anything,
    unify: allAlike,
    returns: ([first]) => first.type,
    nullable: (args) => args.every((arg) => arg.nullable),
    duckdb: "coalesce",
  }),
  define({
    name: "require_finite",
    kind: "scalar",
    summary: "A number on its way to a decimal, which has no NaN and no infinity.",
    internal: true,
    params: [param.floating],
    returns: ([value]) => value.type,
    duckdb: ([value]) =>
      `CASE WHEN NOT isfinite(${value}) THEN ${duckdb.fail(...NOT_FINITE)} ELSE ${value} END`,
    spark: ([value]) =>
      `if(abs(${value}) >= double('Infinity'), ${spark.fail(...NOT_FINITE)}, ${value})`,
  }),
  define({
    name: "nanvl",
    kind: "scalar",
    summary: "The first number, or the second where the first is NaN.",
    params: [param.floating, param.floating],
    unify: (args) =>
      args.every((arg) => param.floating.accept(arg.type))
        ? args.map(() =>
            args.every((arg) => arg.type.kind === "float") ? types.float : types.double,
          )
        : undefined,
    returns: ([value]) => value.type,
    duckdb: ([value, other]) => `CASE WHEN isnan(${value}) THEN ${other} ELSE ${value} END`,
  }),
];
