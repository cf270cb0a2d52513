import { types } from "../types/data-type.js";
import { define, type FunctionEntry } from "./entry.js";
import * as param from "./params.js";

export const randomFunctions: readonly FunctionEntry[] = [
  define({
    name: "position_draw",
    kind: "scalar",
    summary: "A number in [0, 1) that depends only on a seed and on the row's position.",
    internal: true,
    volatile: true,
    positional: true,
    params: [param.constant(param.long)],
    returns: types.double,
    nullable: false,
    // Hashed before the seed joins in, so that near seeds do not give the same draws reordered.
    // The top 53 bits then fill a double.
    duckdb: ([seed]) =>
      `(CAST(hash(xor(hash(row_number() OVER ()), hash(hash(${seed})))) >> 11 AS DOUBLE) / ${2 ** 53})`,
    spark: "rand",
  }),
];
