import type { Operand } from "../../sql/dialect.js";
import * as java from "../../sql/duckdb/floating.js";
import { types } from "../../types/data-type.js";
import { define, type FunctionEntry } from "../entry.js";
import * as param from "../params.js";

const ofDoubles = { kind: "scalar", returns: types.double, neverFails: true } as const;

/** Spark writes most of these in capitals, but an alias as it is. */
export const inCapitals =
  (name: string) =>
  (args: readonly (string | undefined)[], calledAs: string): string =>
    `${calledAs === name ? name.toUpperCase() : calledAs}(${args.join(", ")})`;

const unary = (
  name: string,
  summary: string,
  write = (x: string): string => `${name}(${x})`,
): FunctionEntry =>
  define({
    ...ofDoubles,
    name,
    summary,
    params: [param.double],
    display: inCapitals(name),
    duckdb: ([x]) => write(`${x}`),
  });

const binary = (
  name: string,
  summary: string,
  write: (x: string, y: string) => string,
): FunctionEntry =>
  define({
    ...ofDoubles,
    name,
    summary,
    params: [param.double, param.double],
    display: inCapitals(name),
    duckdb: ([x, y]) => write(`${x}`, `${y}`),
  });

const constant = (name: string, summary: string, value: number): FunctionEntry =>
  define({
    ...ofDoubles,
    name,
    summary,
    params: [],
    display: inCapitals(name),
    fold: () => value,
    duckdb: () => java.double(value),
  });

const above = (bound: number, x: Operand | string, result: string): string =>
  `CASE WHEN ${x} > ${bound} THEN ${result} END`;

const ln = (x: Operand | string): string => above(0, x, `ln(${x})`);

const logarithm = (name: string, summary: string, write: (x: string) => string): FunctionEntry => ({
  ...unary(name, summary, write),
  nullable: true,
});

const periodic = (name: string, what: string, of = name): FunctionEntry =>
  unary(name, `The ${what} of an angle in radians.`, (x) =>
    java.nanWhere(`isinf(${x})`, of === name ? `${name}(${x})` : `1 / ${of}(${x})`),
  );

const arc = (name: string, what: string): FunctionEntry =>
  unary(name, `The angle in radians that has this ${what}, or NaN outside [-1, 1].`, (x) =>
    java.nanWhere(`abs(${x}) > 1`, `${name}(${x})`),
  );

export const elementaryFunctions: readonly FunctionEntry[] = [
  constant("pi", "The number π.", Math.PI),
  constant("e", "Euler's number.", Math.E),
  unary("sqrt", "The square root, or NaN for a negative number.", java.sqrt),
  unary("cbrt", "The cube root.", java.cbrt),
  unary("exp", "Euler's number to a power."),
  unary("expm1", "`exp(x) - 1`, accurate near zero.", java.expm1),
  {
    ...binary("pow", "A number to a power.", java.pow),
    aliases: ["power"],
    display: (args, calledAs) => inCapitals("power")(args, calledAs),
  },
  binary("hypot", "`sqrt(x² + y²)`, with no overflow on the way.", java.hypot),

  {
    ...logarithm("ln", "The natural logarithm, or null unless the number is positive.", ln),
    display: (args) => `ln(${args.join()})`,
  },
  define({
    ...ofDoubles,
    name: "log",
    summary:
      "The natural logarithm or, of two numbers, the logarithm of the second to the base of the " +
      "first. It is null unless they are positive.",
    params: [param.double, param.optional(param.double)],
    nullable: true,
    display: ([first, x]) => (x === undefined ? `LOG(E(), ${first})` : `LOG(${first}, ${x})`),
    duckdb: ([first, x]) => (x === undefined ? ln(first) : `${ln(x)} / ${ln(first)}`),
  }),
  logarithm("log10", "The logarithm to base 10, or null unless the number is positive.", (x) =>
    above(0, x, `log10(${x})`),
  ),
  logarithm(
    "log2",
    "The logarithm to base 2, or null unless the number is positive.",
    (x) => `${ln(x)} / ln(2)`,
  ),
  logarithm("log1p", "`ln(1 + x)`, accurate near zero, or null unless `x` is above -1.", (x) =>
    above(-1, x, java.log1p(x)),
  ),

  periodic("sin", "sine"),
  periodic("cos", "cosine"),
  periodic("tan", "tangent"),
  periodic("cot", "cotangent", "tan"),
  periodic("sec", "secant", "cos"),
  periodic("csc", "cosecant", "sin"),
  arc("asin", "sine"),
  arc("acos", "cosine"),
  unary("atan", "The angle in radians that has this tangent."),
  // Spark adds zero, which drops the sign of a negative zero.
  binary(
    "atan2",
    "The angle in radians of the point with the coordinates `y` and `x`.",
    (y, x) => `atan2(${y} + 0, ${x} + 0)`,
  ),
  unary(
    "degrees",
    "An angle in radians, in degrees.",
    (x) => `${x} * ${java.double(180 / Math.PI)}`,
  ),
  unary(
    "radians",
    "An angle in degrees, in radians.",
    (x) => `${x} * ${java.double(Math.PI / 180)}`,
  ),

  unary("sinh", "The hyperbolic sine."),
  unary("cosh", "The hyperbolic cosine."),
  unary("tanh", "The hyperbolic tangent."),
  unary("asinh", "The inverse hyperbolic sine.", java.asinh),
  unary("acosh", "The inverse hyperbolic cosine, or NaN below 1.", java.acosh),
  unary("atanh", "The inverse hyperbolic tangent, or NaN outside [-1, 1].", java.atanh),
];
