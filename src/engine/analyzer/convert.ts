import { AnalysisError } from "../errors/errors.js";
import type { CastMode } from "../plan/expression.js";
import { type Constant, constant, type Term } from "../plan/term.js";
import { canCast, castsToNull } from "../types/cast-rules.js";
import {
  bitsOf,
  type DataType,
  isDateTime,
  isIntegral,
  MILLIS_PER_DAY,
  sameType,
} from "../types/data-type.js";
import { typeName } from "../types/type-name.js";

/** A cast that the user asked for. */
export function castTerm(term: Term, to: DataType, mode: CastMode): Term {
  if (!canCast(term.type, to)) {
    throw new AnalysisError({
      errorClass: "DATATYPE_MISMATCH.CAST_WITHOUT_SUGGESTION",
      message: `A value of type ${typeName(term.type)} cannot be cast to ${typeName(to)}.`,
    });
  }
  if (mode === "ansi" && term.kind === "attribute" && term.type === to) return term;
  const nullable = term.nullable || mode === "try" || castsToNull(term.type, to);
  return { kind: "conversion", args: [term], mode, type: to, nullable };
}

/** A conversion that the analyzer adds. Constants stay constants where that changes nothing. */
export function convert(term: Term, to: DataType): Term {
  if (sameType(term.type, to)) return term;
  if (term.kind === "abstraction") return { ...term, type: to, args: [convert(term.args[0], to)] };
  return (term.kind === "constant" ? retyped(term, to) : undefined) ?? castTerm(term, to, "ansi");
}

/** The same constant under another type, if that type has the same JavaScript value for it. */
export function retyped({ value, type, guessed }: Constant, to: DataType): Constant | undefined {
  if (value === null) return constant(null, to);
  if (typeof value === "number" && isIntegral(type)) {
    const bits = bitsOf(to);
    const fits = bits !== undefined && value >= -(2 ** (bits - 1)) && value < 2 ** (bits - 1);
    if (fits) return constant(to.kind === "bigint" ? BigInt(value) : value, to);
    if (to.kind === "double") return constant(value, to);
  }
  if (guessed !== true) return undefined;
  if (value instanceof Date && isDateTime(to)) {
    const fits = to.kind !== "date" || value.getTime() % MILLIS_PER_DAY === 0;
    return fits ? constant(value, to) : undefined;
  }
  const isDecimal = typeof value === "string" && /^-?\d+(\.\d+)?$/.test(value);
  return to.kind === "decimal" && isDecimal ? constant(value, to) : undefined;
}
