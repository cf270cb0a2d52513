import type { Application, Term } from "../../plan/term.js";
import type { DataType } from "../../types/data-type.js";
import { typeName } from "../../types/type-name.js";

/** DuckDB's own SQL over some terms, which cannot fail, and is null only if one of them is. */
export const written = (
  args: readonly Term[],
  type: DataType,
  write: (operands: readonly string[]) => string,
): Application => ({
  kind: "application",
  args,
  type,
  nullable: args.some((arg) => arg.nullable),
  entry: {
    // Terms are told apart by their entries' names.
    name: `${write(args.map(() => "?"))} as ${typeName(type)}`,
    kind: "scalar",
    summary: "",
    params: [],
    returns: type,
    neverFails: true,
    duckdb: (operands) => write(operands.map(String)),
  },
});

/** The same value, held as a type that is known to have room for it. */
export const recast = (term: Term, type: DataType): Term =>
  written([term], type, (operands) => operands.join());
