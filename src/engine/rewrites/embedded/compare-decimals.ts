import { type Application, constant, type Term, withArgs } from "../../plan/term.js";
import { wholeDigits } from "../../types/coercion.js";

const COMPARISONS = new Set(["=", "!=", "<", "<=", ">", ">="]);

/** Decimals of up to this many digits each have a double of their own, in the same order. */
const DIGITS_OF_DOUBLE = 15;

/** A test of a decimal column against a double such as `9.99`, which converts that instead of each row. */
export function compareDecimals(test: Application): Term | undefined {
  const [converted, other] = COMPARISONS.has(test.entry.name) ? test.args : [];
  if (converted?.kind !== "conversion" || converted.type.kind !== "double") return undefined;
  if (other?.kind !== "constant" || typeof other.value !== "number") return undefined;
  const [[column], value] = [converted.args, other.value];
  const { type } = column;
  if (column.kind !== "attribute" || type.kind !== "decimal") return undefined;
  const text = value.toFixed(type.scale);
  const isExact = Number(text) === value && Math.abs(value) < 10 ** wholeDigits(type);
  if (!isExact || type.precision > DIGITS_OF_DOUBLE) return undefined;
  return withArgs(test, [column, constant(text, type)]);
}
