import { UnsupportedError } from "../errors/errors.js";
import type { Cast } from "../plan/expression.js";
import type { Term } from "../plan/term.js";
import { canCast, castsToNull } from "../types/cast-rules.js";
import { isInterval } from "../types/coercion.js";
import { isDateTime, isNumeric } from "../types/data-type.js";
import type { Analysis } from "./analysis.js";
import { applyFunction } from "./apply-function.js";
import { castTerm } from "./convert.js";

/** A cast that the user wrote. */
export function resolveCast({ to, mode, total }: Cast, value: Term, analysis: Analysis): Term {
  if (isInterval(value.type) && isNumeric(to) && canCast(value.type, to)) {
    return castTerm(countable(value, analysis), to, mode);
  }
  if (total !== true || !castsToNull(value.type, to)) return castTerm(value, to, mode);
  const finite = applyFunction("require_finite", [value]);
  return { ...castTerm(finite, to, mode), nullable: value.nullable };
}

/**
 * Spark counts an interval in the last field of its type, such as days for `INTERVAL '3' DAY`.
 * Our two types do not tell that field, so the cast works only where the expression does.
 */
function countable(interval: Term, analysis: Analysis): Term {
  const isDifference =
    interval.kind === "application" &&
    interval.entry.name === "-" &&
    interval.args.every(({ type }) => isDateTime(type));
  if (isDifference && interval.args.every(({ type }) => type.kind === "date")) {
    return applyFunction("datediff", interval.args);
  }
  const isStored = interval.kind === "attribute" && analysis.origins.get(interval.id) !== undefined;
  if (isDifference || isStored || interval.kind === "conversion") return interval;
  throw new UnsupportedError({
    errorClass: "UNSUPPORTED_FEATURE",
    message:
      "The unit in which to count this interval is not known. Cast it to dayTimeInterval first " +
      "for seconds, or to yearMonthInterval for months, or use datediff or date_part.",
  });
}
