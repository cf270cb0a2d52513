import { AnalysisError } from "../errors/errors.js";
import { quoted, suggestion } from "../errors/nearest-name.js";

interface Named {
  readonly name: string;
}

/** The columns that a name could mean: those spelt so, or else those that differ only in case. */
export function matchColumns<C extends Named>(
  columns: readonly C[],
  name: string,
  exact: boolean,
): C[] {
  const same = columns.filter((column) => column.name === name);
  if (exact || same.length > 0) return same;
  const folded = name.toLowerCase();
  return columns.filter((column) => column.name.toLowerCase() === folded);
}

/** The one column that a name means. */
export function findColumn<C extends Named>(
  columns: readonly C[],
  name: string,
  exact: boolean,
): C {
  const [found, ...others] = matchColumns(columns, name, exact);
  if (found === undefined) {
    const names = columns.map((column) => column.name);
    throw new AnalysisError({
      errorClass: "UNRESOLVED_COLUMN.WITH_SUGGESTION",
      message: `There is no column ${quoted(name)}. ${suggestion(name, names)}`,
    });
  }
  if (others.length > 0) {
    const meanings = [found, ...others].map((column) => quoted(column.name)).join(" and ");
    throw new AnalysisError({
      errorClass: "AMBIGUOUS_REFERENCE",
      message: `The name ${quoted(name)} fits several columns: ${meanings}. Rename one of them.`,
    });
  }
  return found;
}
