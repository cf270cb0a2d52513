import { defined } from "../errors/defined.js";
import { AnalysisError } from "../errors/errors.js";
import { unifyTerms } from "../functions/unify.js";
import type { Operator } from "../plan/operator.js";
import type { Values } from "../plan/select.js";
import { typeName } from "../types/type-name.js";
import type { Analysis } from "./analysis.js";
import { convert } from "./convert.js";
import { resolveExpression } from "./resolve-expression.js";

export function values(node: Values, analysis: Analysis): Operator {
  const scope = { analysis, columns: [], place: "VALUES" };
  const cells = node.rows.map((row) => row.map((cell) => resolveExpression(cell, scope)));
  const first = defined(cells[0]);
  const odd = cells.findIndex((row) => row.length !== first.length);
  if (odd >= 0) {
    throw new AnalysisError({
      errorClass: "INVALID_INLINE_TABLE.NUM_COLUMNS_MISMATCH",
      message: `Row ${odd + 1} of VALUES does not have the ${first.length} values that the first has.`,
    });
  }
  const output = first.map((_, i) => {
    const column = cells.map((row) => defined(row[i]));
    const type = unifyTerms(column);
    const kinds = new Set(column.map((cell) => cell.type.kind).filter((kind) => kind !== "null"));
    // Unlike elsewhere, Spark converts no string here.
    if (type === undefined || (kinds.has("string") && kinds.size > 1)) {
      const found = [...new Set(column.map((cell) => typeName(cell.type)))].join(" and ");
      throw new AnalysisError({
        errorClass: "INVALID_INLINE_TABLE.INCOMPATIBLE_TYPES_IN_INLINE_TABLE",
        message: `Column ${i + 1} of VALUES has types ${found}, which do not go together.`,
      });
    }
    const nullable = column.some((cell) => cell.nullable);
    return analysis.attribute({ name: `col${i + 1}`, type, nullable });
  });
  const rows = cells.map((row) => row.map((cell, i) => convert(cell, defined(output[i]).type)));
  return { kind: "rows", inputs: [], output, rows };
}
