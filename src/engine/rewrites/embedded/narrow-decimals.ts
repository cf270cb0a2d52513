import type { Application, Conversion, Term } from "../../plan/term.js";
import { asDecimal, wholeDigits } from "../../types/coercion.js";
import { decimalOf, type DecimalType, isIntegral } from "../../types/data-type.js";
import { recast, written } from "./written-terms.js";

/** DuckDB holds decimals of this many digits in 64 bits, which are far quicker than its 128. */
const NARROW_DIGITS = 18;

/** An exact number that is held in 64 bits, and a size that none of its values passes. */
export interface Narrow {
  readonly term: Term;
  readonly most: number;
}

/** Gives a size that no value of a column passes, if one is known. */
export type Bounds = (id: number) => number | undefined;

/** The same number computed in 64 bits, if the columns' bounds prove that every step fits in them. */
export function narrowed(term: Term, bounds: Bounds): Narrow | undefined {
  const isExact = term.type.kind === "decimal" || isIntegral(term.type);
  if (!isExact || scaleOf(term) >= NARROW_DIGITS) return undefined;
  const found = bounded(term, bounds);
  if (found === undefined || !fits(found, NARROW_DIGITS - scaleOf(term))) return undefined;
  const { type } = found.term;
  const isNarrow = type.kind === "decimal" && type.precision <= NARROW_DIGITS;
  return isNarrow ? found : { ...found, term: recast(found.term, narrowTypeOf(term)) };
}

/** The bounds are doubles, so some room is left for their own rounding. */
const fits = ({ most }: Narrow, digits: number): boolean => most < 0.999 * 10 ** digits;

const scaleOf = ({ type }: Term): number => asDecimal(type).scale;
const digitsOf = ({ type }: Term): number => wholeDigits(asDecimal(type));
const narrowTypeOf = (term: Term): DecimalType => decimalOf(NARROW_DIGITS, scaleOf(term));

function bounded(term: Term, bounds: Bounds): Narrow | undefined {
  if (term.kind === "attribute") return { term, most: bounds(term.id) ?? 10 ** digitsOf(term) };
  if (term.kind === "constant") return { term, most: Math.abs(Number(term.value)) };
  if (term.type.kind !== "decimal") return undefined;
  if (term.kind === "conversion") return converted(term, bounds);
  return term.kind === "application" ? computed(term, bounds) : undefined;
}

function converted(term: Conversion, bounds: Bounds): Narrow | undefined {
  const [value] = term.args;
  const found = narrowed(value, bounds);
  if (found === undefined || scaleOf(value) > scaleOf(term)) return undefined;
  if (digitsOf(value) > digitsOf(term) && !fits(found, digitsOf(term))) return undefined;
  if (scaleOf(value) === scaleOf(term)) return found;
  return { ...found, term: recast(found.term, narrowTypeOf(term)) };
}

function computed(term: Application, bounds: Bounds): Narrow | undefined {
  const { name } = term.entry;
  if (!["+", "-", "*", "negative"].includes(name)) return undefined;
  const args = term.args.flatMap((arg) => narrowed(arg, bounds) ?? []);
  if (args.length < term.args.length) return undefined;
  const [sizes, scales] = [args.map(({ most }) => most), term.args.map(scaleOf)];
  const sum = (a: number, b: number): number => a + b;
  // Spark rounds a result whose type has no room for all its places.
  if (scaleOf(term) !== (name === "*" ? scales.reduce(sum) : Math.max(...scales))) return undefined;
  const operands = args.map((arg) => arg.term);
  return {
    most: sizes.reduce(name === "*" ? (a, b) => a * b : sum),
    term: written(operands, narrowTypeOf(term), (sql) =>
      name === "negative" ? `(- ${sql.join()})` : `(${sql.join(` ${name} `)})`,
    ),
  };
}
