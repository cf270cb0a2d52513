import type { Application, Term } from "../../plan/term.js";
import type { Operand } from "../../sql/dialect.js";
import type { DataType } from "../../types/data-type.js";

/** DuckDB's own SQL over some terms, which cannot fail, and is null only if one of them is. */
export const written = (
  args: readonly Term[],
  type: DataType,
  duckdb: (operands: readonly Operand[]) => string,
): Application => ({
  kind: "application",
  args,
  type,
  nullable: args.some((arg) => arg.nullable),
  entry: {
    name: "written",
    kind: "scalar",
    summary: "",
    params: [],
    returns: type,
    neverFails: true,
    duckdb,
  },
});

/** The same value, held as a type that is known to have room for it. */
export const recast = (term: Term, type: DataType): Term =>
  written([term], type, (operands) => operands.join());
