import { types } from "../types/data-type.js";
import { define, type FunctionEntry } from "./entry.js";
import * as param from "./params.js";
import { allAlike } from "./unify.js";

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
