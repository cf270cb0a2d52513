import { isIntegral, bitsOf, isNumeric } from "../types/data-type.js";
import { type Conversion, isFixed, isVolatile, type Term } from "./term.js";

/**
 * Whether some row could make a term fail, erring on the side of yes. A constant part does not
 * count: no condition on a row is a guard for it.
 */
export function mayFail(term: Term): boolean {
  const risky =
    term.kind === "rejection" ||
    (term.kind === "application" && term.entry.neverFails !== true) ||
    (term.kind === "conversion" && !alwaysFits(term));
  return risky ? !isFixed(term) || isRaised(term) : term.args.some(mayFail);
}

/** Whether a term may meet rows in any order, even those that an earlier step would have dropped. */
export const isHarmless = (term: Term): boolean => !mayFail(term) && !isVolatile(term);

const isRaised = (term: Term): boolean =>
  (term.kind === "application" && term.entry.name === "raise_error") || term.args.some(isRaised);

function alwaysFits({ mode, type: to, args: [{ type: from }] }: Conversion): boolean {
  if (mode === "try" || to.kind === "string") return true;
  if (to.kind === "double") return isNumeric(from);
  if (to.kind === "decimal" && from.kind === "decimal") {
    return to.scale >= from.scale && to.precision - to.scale >= from.precision - from.scale;
  }
  if (from.kind === "date") return to.kind === "timestamp" || to.kind === "timestampNtz";
  return isIntegral(from) && (bitsOf(to) ?? 0) >= (bitsOf(from) ?? 0);
}
