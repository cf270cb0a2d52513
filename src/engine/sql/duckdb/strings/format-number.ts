import { UnsupportedError } from "../../../errors/errors.js";
import { isFloating } from "../../../types/data-type.js";
import type { Operand } from "../../dialect.js";
import { literalIn } from "./characters.js";
import { fixedPoint, grouped, isNegative, zeroPadded } from "./number-text.js";

/** The most places that Java gives a double. */
const MOST_PLACES = 340;

/** Spark's `format_number`, for a number of places or a pattern of Java's `DecimalFormat`. */
export function formatNumber(value: Operand, format: Operand): string {
  const digits = format.type.kind === "string" ? byPattern(value, format) : byPlaces(value, format);
  const sign = `if(${isNegative(`${value}`, value.type)}, '-', '')`;
  const special = isFloating(value.type)
    ? `WHEN isnan(${value}) THEN 'NaN' WHEN isinf(${value}) THEN ${sign} || '∞'`
    : "";
  const isValid = format.type.kind === "string" ? `${format} IS NOT NULL` : `${format} >= 0`;
  return (
    `CASE WHEN ${value} IS NULL OR (${isValid}) IS NOT TRUE THEN NULL ${special} ` +
    `ELSE ${sign} || ${digits} END`
  );
}

function byPlaces(value: Operand, format: Operand): string {
  const places = value.type.kind === "decimal" ? `${format}` : `least(${format}, ${MOST_PLACES})`;
  return fixedPoint(`${value}`, value.type, places, "even", (whole, fraction) => {
    return `${grouped(zeroPadded(whole, 1))} || rtrim('.' || ${fraction}, '.')`;
  });
}

function byPattern(value: Operand, format: Operand): string {
  const pattern = literalIn(format);
  if (pattern === null) return "NULL";
  const parts =
    typeof pattern === "string" && pattern.length <= MOST_PLACES
      ? /^(?=[#0])((?:#,?)*(?:0,?)*)(?<!,)(?:\.(?=.)(0*)(#*))?$/.exec(pattern || "#,##0")
      : null;
  if (parts === null) {
    throw new UnsupportedError({
      message:
        "On the embedded engine, the pattern of format_number must be a literal " +
        "of #, 0, commas and a point, such as '#,##0.00'.",
    });
  }
  const [, before = "", zeros = "", optional = ""] = parts;
  const least = before.replace(/[#,]/g, "").length || (zeros === "" ? 1 : 0);
  const groupSize = /,([#0]+)$/.exec(before)?.[1]?.length;
  const places = String(zeros.length + optional.length);
  return fixedPoint(`${value}`, value.type, places, "even", (whole, fraction) => {
    const padded = zeroPadded(whole, least);
    const kept = `regexp_replace(${fraction}, '0{0,${optional.length}}$', '')`;
    return `${groupSize === undefined ? padded : grouped(padded, groupSize)} || rtrim('.' || ${kept}, '.')`;
  });
}
