import { AnalysisError } from "../errors/errors.js";
import { type Application, type Attribute, type Term, termKey } from "../plan/term.js";

/** Whether a function tells which keys a row of a rollup or a cube totals over. */
export const isGroupingLevel = (name: string): boolean =>
  name === "grouping" || name === "grouping_id";

/** The key columns that such a call asks about. `keys` holds them by their terms' keys. */
export function levelKeys(
  { entry, args }: Application,
  keys: ReadonlyMap<string, Attribute>,
  hasSubtotals: boolean,
): Term[] {
  if (!hasSubtotals) {
    throw new AnalysisError({
      errorClass: "UNSUPPORTED_GROUPING_EXPRESSION",
      message: `${entry.name} needs a rollup, a cube or grouping sets.`,
    });
  }
  const all = [...keys.values()];
  const named = args.flatMap((arg) => keys.get(termKey(arg)) ?? []);
  if (entry.name === "grouping") {
    if (named.length === 1) return named;
    throw new AnalysisError({
      errorClass: "GROUPING_COLUMN_MISMATCH",
      message: "The argument of grouping must be one of the group's keys.",
    });
  }
  const listsAll = args.length === all.length && all.every((key, i) => key === named[i]);
  if (args.length === 0 || listsAll) return all;
  throw new AnalysisError({
    errorClass: "GROUPING_ID_COLUMN_MISMATCH",
    message: "grouping_id takes no arguments, or all the group's keys in their order.",
  });
}
