import { UnsupportedError } from "../../errors/errors.js";
import { quoted } from "../../errors/nearest-name.js";
import type { Operand } from "../../sql/dialect.js";
import type { TimeFormats } from "../../sql/duckdb/json/document.js";
import { quote } from "../../sql/spark/text.js";
import { type PatternUse, readPattern } from "../../types/time-pattern.js";
import * as param from "../params.js";

export const options = param.optional(
  param.constant({
    expects: "a map of options, whose values are strings",
    accept: (type) =>
      type.kind === "map" && [type.key, type.value].every(({ kind }) => kind === "string")
        ? type
        : undefined,
  }),
);

function entriesOf(given: Operand | undefined): [string, string][] {
  const map = given?.term.kind === "constant" ? given.term.value : undefined;
  return map instanceof Map ? [...map].map(([key, value]) => [String(key), String(value)]) : [];
}

const formatOptions = new Map([
  ["dateformat", "date"],
  ["timestampformat", "timestamp"],
]);

/** The options as the embedded engine takes them. It refuses those that it does not know. */
export function timeFormats(given: Operand | undefined, use: PatternUse): TimeFormats {
  const formats = entriesOf(given).map(([name, pattern]) => {
    const kind = formatOptions.get(name.toLowerCase());
    if (kind !== undefined) return [kind, readPattern(pattern, use)] as const;
    throw new UnsupportedError({
      message: `The embedded engine has no JSON option ${quoted(name)}. It has dateFormat and timestampFormat.`,
    });
  });
  return Object.fromEntries(formats);
}

/** The options as a last argument for Spark, which wants a bare call of `map`. */
export const sparkOptions = (given: Operand | undefined): string =>
  given === undefined ? "" : `, map(${entriesOf(given).flat().map(quote).join(", ")})`;
