import type { ColumnForm } from "../../backend/backend.js";
import type { Application, Term } from "../../plan/term.js";
import type { Operand } from "../../sql/dialect.js";
import { types } from "../../types/data-type.js";
import { written } from "./written-terms.js";

const isText = (term: Term): boolean => term.kind === "constant" && term.value !== null;

/** A test of a coded column against constants, which looks those up once instead of decoding each row. */
export function compareCodes(
  { entry: { name }, args }: Application,
  forms: ReadonlyMap<number, ColumnForm>,
): Term | undefined {
  const [column, ...values] = args;
  const form = column?.kind === "attribute" ? forms.get(column.id) : undefined;
  if (form?.kind !== "coded" || values.length === 0 || !values.every(isText)) return undefined;
  // Null for a value that no row has.
  const coded = (value: Operand | undefined): string => `TRY_CAST(${value} AS ${form.typeName})`;
  if (name === "=" || name === "!=") {
    // DuckDB folds this to a plain comparison, by which it skips rows and estimates their number.
    return written(args, types.boolean, ([held, value]) => {
      const absent = `enum_code(${held}) ${name} -1`;
      return `CASE WHEN ${coded(value)} IS NULL THEN ${absent} ELSE ${held} ${name} ${coded(value)} END`;
    });
  }
  if (name !== "in") return undefined;
  return written(args, types.boolean, ([held, ...options]) => {
    const codes = options.map((option) => `coalesce(enum_code(${coded(option)}), -1)`);
    return `enum_code(${held}) IN (${codes.join(", ")})`;
  });
}
