import { formatNumber } from "../../sql/duckdb/strings/format-number.js";
import { formatString } from "../../sql/duckdb/strings/format-string.js";
import { types } from "../../types/data-type.js";
import { define, type FunctionEntry, type Param } from "../entry.js";
import * as param from "../params.js";

const number: Param = {
  expects: "a number",
  accept: (type) => (type.kind === "string" ? undefined : param.numeric.accept(type)),
};

const placesOrPattern: Param = {
  expects: "a number of places or a pattern",
  accept: (type) => (type.kind === "string" ? type : param.integer.accept(type)),
};

export const formatFunctions: readonly FunctionEntry[] = [
  define({
    name: "format_number",
    kind: "scalar",
    summary:
      "A number with commas and so many places, or by a pattern of Java's `DecimalFormat`. " +
      "A half goes to the even digit. Null if the places are negative.",
    embeddedLimits: "A pattern must be a literal of `#`, `0`, commas and a point.",
    params: [number, param.value(placesOrPattern)],
    returns: types.string,
    nullable: true,
    duckdb: ([value, format]) => formatNumber(value, format),
  }),
  define({
    name: "format_string",
    aliases: ["printf"],
    kind: "scalar",
    summary: "Values in a format of Java's `Formatter`, such as `%s: %.2f`.",
    embeddedLimits:
      "The format must be a literal, with the conversions `s`, `b`, `d`, `x`, `f` and `e`, " +
      "and without the flags `#`, `(` and `<`. `%s` takes strings, booleans and numbers.",
    params: [param.value(param.string)],
    rest: param.anything,
    returns: types.string,
    nullable: ([format]) => format.nullable,
    duckdb: ([format, ...values]) => formatString(format, values),
  }),
];
