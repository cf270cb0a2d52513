import type { DecimalType } from "../types/data-type.js";

/** A decimal's digits as text, with exactly `scale` of them after the point. */
export function formatDecimal(unscaled: bigint, scale: number): string {
  if (scale === 0) return unscaled.toString();
  const digits = (unscaled < 0n ? -unscaled : unscaled).toString().padStart(scale + 1, "0");
  return `${unscaled < 0n ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** The digits of plain decimal text, or `undefined` unless the type holds it exactly. */
export function parseDecimal(text: string, { precision, scale }: DecimalType): bigint | undefined {
  const match = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?$/.exec(text);
  if (match === null) return undefined;
  const [, sign, whole = "", fraction = ""] = match;
  if (/[1-9]/.test(fraction.slice(scale))) return undefined;
  const digits = (whole + fraction.slice(0, scale).padEnd(scale, "0")).replace(/^0+/, "");
  if (digits.length > precision) return undefined;
  return sign === "-" ? -BigInt(digits) : BigInt(digits);
}
