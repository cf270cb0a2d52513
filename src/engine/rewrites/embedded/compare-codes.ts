import type { ColumnForm } from "../../backend/backend.js";
import type { Application, Term } from "../../plan/term.js";
import { types } from "../../types/data-type.js";
import { written } from "./written-terms.js";

const isText = (term: Term): boolean => term.kind === "constant" && term.value !== null;

/** A text as a value of a column's `ENUM`, or null if that has no such value. */
const coded = (text: string, column: string): string => `TRY(cast_to_type(${text}, ${column}))`;

/** A test of a coded column against constants, which looks those up once instead of decoding each row. */
export function compareCodes(
  { entry: { name }, args }: Application,
  forms: ReadonlyMap<number, ColumnForm>,
): Term | undefined {
  const [column, ...values] = args;
  const form = column?.kind === "attribute" ? forms.get(column.id) : undefined;
  if (form?.kind !== "coded" || values.length === 0 || !values.every(isText)) return undefined;
  if (name === "=" || name === "!=") {
    // DuckDB folds this to a plain comparison, by which it skips rows and estimates their number.
    return written(args, types.boolean, ([held = "", text = ""]) => {
      const [code, absent] = [coded(text, held), `enum_code(${held}) ${name} -1`];
      return `CASE WHEN ${code} IS NULL THEN ${absent} ELSE ${held} ${name} ${code} END`;
    });
  }
  if (name !== "in") return undefined;
  return written(args, types.boolean, ([held = "", ...texts]) => {
    const codes = texts.map((text) => `coalesce(enum_code(${coded(text, held)}), -1)`);
    return `enum_code(${held}) IN (${codes.join(", ")})`;
  });
}
