import type { Term } from "../plan/term.js";
import { commonType } from "../types/coercion.js";
import {
  type DataType,
  decimalOf,
  isIntegral,
  MAX_DECIMAL_PRECISION,
  MILLIS_PER_DAY,
  types,
} from "../types/data-type.js";

/** The common type of some terms, where a literal of a guessed type adapts to the others. */
export function unifyTerms(args: readonly Term[]): DataType | undefined {
  return commonType(adaptedTypes(args));
}

/** A `unify` rule that converts every argument to their common type. */
export function allAlike(args: readonly Term[]): DataType[] | undefined {
  const type = unifyTerms(args);
  return type && args.map(() => type);
}

/** The types of an operator's operands: beside a decimal, a whole literal has its own digits. */
export function operandTypes(args: readonly Term[]): DataType[] {
  const besideDecimal = args.some((arg) => arg.type.kind === "decimal");
  return adaptedTypes(args).map((type, i) => {
    const arg = args[i];
    const counts = besideDecimal && isIntegral(type) && type.kind !== "byte";
    return (counts && arg?.kind === "constant" && decimalTypeOf(String(arg.value))) || type;
  });
}

function adaptedTypes(args: readonly Term[]): DataType[] {
  const isGuess = (arg: Term): boolean => arg.kind === "constant" && arg.guessed === true;
  const known = new Set(args.filter((arg) => !isGuess(arg)).map((arg) => arg.type.kind));
  return args.map((arg) => {
    if (arg.kind !== "constant" || !isGuess(arg)) return arg.type;
    const { value, type } = arg;
    if (typeof value === "string" && known.has("decimal")) return decimalTypeOf(value) ?? type;
    if (!(value instanceof Date) || known.has("timestamp")) return type;
    if (known.has("timestampNtz")) return types.timestampNtz;
    return known.has("date") && value.getTime() % MILLIS_PER_DAY === 0 ? types.date : type;
  });
}

/** The narrowest decimal type that holds a number in plain notation. */
function decimalTypeOf(text: string): DataType | undefined {
  const match = /^[+-]?(?=\.?\d)0*(\d*)(?:\.(\d*))?$/.exec(text);
  if (match === null) return undefined;
  const [, whole = "", fraction = ""] = match;
  const precision = Math.max(1, whole.length + fraction.length);
  return precision <= MAX_DECIMAL_PRECISION ? decimalOf(precision, fraction.length) : undefined;
}
