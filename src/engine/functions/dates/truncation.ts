import type { Term } from "../../plan/term.js";
import type { Operand } from "../../sql/dialect.js";
import { instantOf, localTimeOf, onLocalTime } from "../../sql/duckdb/time-zone.js";
import { types } from "../../types/data-type.js";
import { define, type FunctionEntry } from "../entry.js";
import * as param from "../params.js";
import { byWord, knownText, text } from "./date-params.js";

/** DuckDB's name for each of Spark's. */
const dateUnits = byWord([
  ["year yyyy yy", "year"],
  ["quarter", "quarter"],
  ["month mon mm", "month"],
  ["week", "week"],
]);

const timeUnits = new Map([
  ...dateUnits,
  ...byWord([["day dd", "day"]]),
  ...["hour", "minute", "second", "millisecond", "microsecond"].map((it) => [it, it] as const),
]);

type Units = ReadonlyMap<string, string>;

const knownUnit = (name: Term, units: Units): string | undefined =>
  units.get(knownText(name)?.toLowerCase() ?? "");

/** As in Spark, a name that is no unit gives null. */
function byUnit(name: Operand, units: Units, write: (unit: string) => string): string {
  if (name.term.kind === "constant") {
    const unit = knownUnit(name.term, units);
    return unit === undefined ? "NULL" : write(unit);
  }
  const cases = [...new Set(units.values())].map((unit) => {
    const spellings = [...units.keys()].filter((word) => units.get(word) === unit);
    return `WHEN lower(${name}) IN ('${spellings.join("', '")}') THEN ${write(unit)}`;
  });
  return `CASE ${cases.join(" ")} END`;
}

/** Where the clocks show a time twice, a week or more starts at the first, as its date does. */
function truncated(instant: Operand, unit: string): string {
  const cut = (local: string): string => `date_trunc('${unit}', ${local})`;
  return dateUnits.has(unit)
    ? instantOf(cut(localTimeOf(`${instant}`)))
    : onLocalTime(`${instant}`, cut);
}

export const truncationFunctions: readonly FunctionEntry[] = [
  define({
    name: "trunc",
    kind: "scalar",
    summary: "The first day of a date's year, quarter, month or week. A week starts on Monday.",
    params: [param.date, text],
    returns: types.date,
    nullable: ([date, name]) => date.nullable || knownUnit(name, dateUnits) === undefined,
    duckdb: ([date, name]) => byUnit(name, dateUnits, (unit) => `date_trunc('${unit}', ${date})`),
  }),
  define({
    name: "date_trunc",
    kind: "scalar",
    summary: "The start of a timestamp's year, month, day, hour or other unit.",
    params: [text, param.timestamp],
    returns: types.timestamp,
    nullable: ([name, time]) => time.nullable || knownUnit(name, timeUnits) === undefined,
    duckdb: ([name, time]) => byUnit(name, timeUnits, (unit) => truncated(time, unit)),
  }),
];
