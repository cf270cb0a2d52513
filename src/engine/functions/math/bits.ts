import type { Operand } from "../../sql/dialect.js";
import { fail } from "../../sql/duckdb/text.js";
import { lowBits, roomy, widthOf, wrapped } from "../../sql/duckdb/whole-numbers.js";
import { isIntegral, isNumeric, types } from "../../types/data-type.js";
import { define, type FunctionEntry, type Param } from "../entry.js";
import * as param from "../params.js";
import { allAlike } from "../unify.js";

const integral: Param = {
  expects: "a whole number",
  accept: (type) => (isIntegral(type) ? type : type.kind === "null" ? types.integer : undefined),
};

/** A Dataset cannot tell a double from an integer, so any other number is cast to a long. */
export const bits: Param = {
  ...integral,
  accept: (type) => integral.accept(type) ?? (isNumeric(type) ? types.long : undefined),
};

const shifted: Param = {
  ...integral,
  accept: (type) => (isIntegral(type) && widthOf(type) === 64 ? type : param.integer.accept(type)),
};

/** An operator of SQL, and the same under the name that `f` gives it. */
function bitwise(symbol: string, name: string, where: string): FunctionEntry[] {
  const infix = ([a, b]: readonly (Operand | string)[]): string =>
    `(${String(a)} ${symbol} ${String(b)})`;
  const entry = (operand: Param): FunctionEntry =>
    define({
      name,
      kind: "scalar",
      summary: `The bits that are set in ${where} of two whole numbers.`,
      neverFails: true,
      params: [operand, operand],
      unify: (args) =>
        allAlike(args.map((arg) => ({ ...arg, type: operand.accept(arg.type) ?? arg.type }))),
      returns: ([a]) => a.type,
      display: infix,
      duckdb: symbol === "^" ? "xor" : infix,
      spark: infix,
    });
  return [entry(bits), { ...entry(integral), name: symbol, internal: true }];
}

const complement = (operand: Param): FunctionEntry =>
  define({
    name: "bitwise_not",
    kind: "scalar",
    summary: "A whole number with every bit flipped.",
    neverFails: true,
    params: [operand],
    returns: ([value]) => value.type,
    display: ([value]) => `~${value}`,
    duckdb: ([value]) => `(~ ${value})`,
    spark: ([value]) => `(~ ${value})`,
  });

/** As in Java, only the low five or six bits of the distance count. */
const shift = (
  name: string,
  symbol: string,
  how: string,
  write: (value: Operand, distance: string) => string,
): FunctionEntry =>
  define({
    name,
    aliases: [symbol],
    kind: "scalar",
    summary: `The bits of an integer or a long, moved ${how}.`,
    neverFails: true,
    params: [shifted, param.integer],
    returns: ([value]) => value.type,
    display: ([a, b], calledAs) =>
      calledAs === name ? `${name}(${a}, ${b})` : `(${a} ${symbol} ${b})`,
    duckdb: ([value, distance]) => write(value, `(${distance} & ${widthOf(value.type) - 1})`),
  });

export const bitFunctions: readonly FunctionEntry[] = [
  ...bitwise("&", "bitwise_and", "both"),
  ...bitwise("|", "bitwise_or", "either"),
  ...bitwise("^", "bitwise_xor", "just one"),
  complement(bits),
  { ...complement(integral), name: "~", internal: true },
  shift("shiftleft", "<<", "left", (value, distance) =>
    wrapped(`${value} * (${roomy("1", value.type)} << ${distance})`, value.type),
  ),
  shift(
    "shiftright",
    ">>",
    "right, keeping the sign",
    (value, distance) => `${value} >> ${distance}`,
  ),
  shift("shiftrightunsigned", ">>>", "right, with zeros coming in", (value, distance) =>
    wrapped(`${lowBits(roomy(`${value}`, value.type), value.type)} >> ${distance}`, value.type),
  ),
  define({
    name: "bit_count",
    kind: "scalar",
    summary: "The number of bits that are set in a whole number, taken as a long.",
    neverFails: true,
    params: [{ ...bits, accept: (type) => (type.kind === "boolean" ? type : bits.accept(type)) }],
    returns: types.integer,
    duckdb: ([value]) => `bit_count(CAST(${value} AS BIGINT))`,
    spark: ([value]) => `bit_count(CAST(${value} AS BIGINT))`,
  }),
  define({
    name: "bit_get",
    aliases: ["getbit"],
    kind: "scalar",
    summary: "The bit of a whole number at a position, where the lowest is at 0.",
    params: [bits, param.integer],
    returns: types.byte,
    duckdb: ([value, position]) => {
      const last = widthOf(value.type) - 1;
      const failure = fail(
        "INVALID_PARAMETER_VALUE.BIT_POSITION_RANGE",
        `A bit's position must be from 0 to ${last}, but is `,
        { sql: `${position}` },
        ".",
      );
      const outside = `${value} IS NOT NULL AND ${position} NOT BETWEEN 0 AND ${last}`;
      return `CASE WHEN ${outside} THEN ${failure} ELSE (${value} >> ${position}) & 1 END`;
    },
  }),
  define({
    name: "bin",
    kind: "scalar",
    summary: "The binary digits of a long, in two's complement.",
    neverFails: true,
    params: [param.long],
    returns: types.string,
    duckdb: "bin",
  }),
];
