import type { Term } from "../../plan/term.js";
import type { Operand } from "../../sql/dialect.js";
import { cast } from "../../sql/duckdb/cast.js";
import { saturated } from "../../sql/duckdb/floating.js";
import { unlessNull } from "../../sql/duckdb/nested.js";
import { type Halves, roundDecimal, roundDouble } from "../../sql/duckdb/rounding.js";
import { storageType } from "../../sql/duckdb/storage-type.js";
import { fail } from "../../sql/duckdb/text.js";
import { asDecimal, wholeDigits } from "../../types/coercion.js";
import {
  type DataType,
  decimalOf,
  type DecimalType,
  isFloating,
  MAX_DECIMAL_PRECISION,
  types,
} from "../../types/data-type.js";
import { define, type FunctionEntry } from "../entry.js";
import * as param from "../params.js";
import { inCapitals } from "./elementary.js";
import { literalNumber } from "./literal-number.js";

const places = param.constant(param.integer);

const placesOf = (scale: Term): number => Math.trunc(literalNumber(scale)) || 0;

/** Rounding can add a digit before the point. */
function roundedType(type: DecimalType, scale: number): DecimalType {
  const kept = Math.min(Math.max(scale, 0), type.scale);
  const whole = Math.max(wholeDigits(type), -scale) + 1;
  return decimalOf(Math.min(whole + kept, MAX_DECIMAL_PRECISION), kept);
}

function roundNumber(value: Operand, scale: number, halves: Halves): string {
  const { type } = value;
  if (isFloating(type)) {
    const rounded = roundDouble(`CAST(${value} AS DOUBLE)`, scale, halves);
    return type.kind === "float" ? cast(`(${rounded})`, types.double, type, "ansi") : rounded;
  }
  if (type.kind !== "decimal" && scale >= 0) return `${value}`;
  const exact = asDecimal(type);
  const decimal = { sql: `CAST(${value} AS ${storageType(exact)})`, type: exact };
  const rounded = roundDecimal(decimal, scale, halves, roundedType(exact, scale));
  if (type.kind === "decimal") return rounded;
  const failure = fail("ARITHMETIC_OVERFLOW", "A rounded number is too large for its type.");
  return `coalesce(TRY_CAST(${rounded} AS ${storageType(type)}), ${unlessNull(`${value}`, failure)})`;
}

const nullWith = (scale: Operand, result: string): string => (scale.nullable ? "NULL" : result);

const toNearest = (name: string, halves: Halves, where: string): FunctionEntry =>
  define({
    name,
    kind: "scalar",
    summary: `A number rounded to \`scale\` decimal places, which may be negative. Halves go ${where}.`,
    params: [param.numeric, param.withDefault(places, 0)],
    returns: ([{ type }, scale]) =>
      type.kind === "decimal" ? roundedType(type, placesOf(scale)) : type,
    duckdb: ([value, scale]) => nullWith(scale, roundNumber(value, placesOf(scale.term), halves)),
  });

/** The decimal type as which Spark reads a number that it rounds up or down to a scale. */
function readAsDecimal(type: DataType): DecimalType {
  if (type.kind === "double") return decimalOf(30, 15);
  return type.kind === "float" ? decimalOf(14, 7) : asDecimal(type);
}

function wholeType(type: DataType): DataType {
  if (type.kind === "decimal") return type.scale === 0 ? type : roundedType(type, 0);
  return type.kind === "bigint" ? type : types.long;
}

const directed = (name: "floor" | "ceil", way: string): FunctionEntry =>
  define({
    name,
    kind: "scalar",
    summary: `A number rounded ${way} to a whole one or, as a decimal, to \`scale\` decimal places.`,
    params: [param.numeric, param.optional(places)],
    returns: ([{ type }, scale]) =>
      scale === undefined ? wholeType(type) : roundedType(readAsDecimal(type), placesOf(scale)),
    // NaN has no decimal, and the typed layer cannot tell a double from an integer.
    nullable: ([{ type, nullable }, scale]) =>
      nullable ||
      (scale !== undefined &&
        (scale.nullable || (type.kind !== "decimal" && type.kind !== "bigint"))),
    display: (args, calledAs) =>
      args.length === 1 ? inCapitals(name)(args, calledAs) : `${calledAs}(${args.join(", ")})`,
    duckdb: ([value, scale], { type }) => {
      if (type.kind !== "decimal") {
        return isFloating(value.type) ? saturated(`${name}(${value})`) : `${value}`;
      }
      const exact = readAsDecimal(value.type);
      const decimal = { sql: `(${cast(`${value}`, value.type, exact, "ansi")})`, type: exact };
      if (scale === undefined) return roundDecimal(decimal, 0, name, type);
      return nullWith(scale, roundDecimal(decimal, placesOf(scale.term), name, type));
    },
  });

export const roundingFunctions: readonly FunctionEntry[] = [
  toNearest("round", "up", "away from zero"),
  toNearest("bround", "even", "to the even neighbour"),
  directed("floor", "down"),
  { ...directed("ceil", "up"), aliases: ["ceiling"] },
  define({
    name: "rint",
    kind: "scalar",
    summary: "The nearest whole number, as a double. Halves go to the even neighbour.",
    neverFails: true,
    params: [param.double],
    returns: types.double,
    duckdb: ([x]) => `if(abs(${x} - trunc(${x})) = 0.5, 2 * round(${x} / 2), round(${x}))`,
  }),
];
