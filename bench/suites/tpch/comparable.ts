/** A value as both sides can give it. Spark's quotient of decimals has six places, and DuckDB's more. */
export function comparable(value: unknown): unknown {
  if (value instanceof Date) return value.toISOString();
  const number = typeof value === "string" && /^-?\d+\.\d+$/.test(value) ? Number(value) : value;
  return typeof number === "number" ? Number(number.toFixed(6)) : number;
}
