import { wholeDigits } from "../types/coercion.js";
import { decimalOf, type DecimalType, MAX_DECIMAL_PRECISION } from "../types/data-type.js";

/** Spark's rule for the type of an operation on two decimals. */
export type DecimalRule = (a: DecimalType, b: DecimalType) => DecimalType;

const LEAST_KEPT_SCALE = 6;

/** Past 38 digits, Spark gives up decimal places, down to six. */
function fitted(whole: number, scale: number): DecimalType {
  if (whole + scale <= MAX_DECIMAL_PRECISION) return decimalOf(whole + scale, scale);
  const kept = Math.max(MAX_DECIMAL_PRECISION - whole, Math.min(scale, LEAST_KEPT_SCALE));
  return decimalOf(MAX_DECIMAL_PRECISION, kept);
}

export const sumType: DecimalRule = (a, b) =>
  fitted(Math.max(wholeDigits(a), wholeDigits(b)) + 1, Math.max(a.scale, b.scale));

export const productType: DecimalRule = (a, b) =>
  fitted(wholeDigits(a) + wholeDigits(b) + 1, a.scale + b.scale);

export const quotientType: DecimalRule = (a, b) =>
  fitted(wholeDigits(a) + b.scale, Math.max(LEAST_KEPT_SCALE, a.scale + b.precision + 1));

export const remainderType: DecimalRule = (a, b) =>
  fitted(Math.min(wholeDigits(a), wholeDigits(b)), Math.max(a.scale, b.scale));

/** A decimal type with more precision and scale, as far as 38 digits allow. */
export const widened = (type: DecimalType, precision: number, scale: number): DecimalType =>
  decimalOf(
    Math.min(type.precision + precision, MAX_DECIMAL_PRECISION),
    Math.min(type.scale + scale, MAX_DECIMAL_PRECISION),
  );
