import { AnalysisError } from "../../errors/errors.js";
import { quoted, suggestion } from "../../errors/nearest-name.js";
import type { Term } from "../../plan/term.js";
import { bind } from "../../sql/duckdb/binding.js";
import * as calendar from "../../sql/duckdb/calendar.js";
import { orFail, wide } from "../../sql/duckdb/interval-arithmetic.js";
import { fail } from "../../sql/duckdb/text.js";
import { localTimeOf } from "../../sql/duckdb/time-zone.js";
import { types } from "../../types/data-type.js";
import { MICROS_PER } from "../../types/interval.js";
import { define, type FunctionEntry } from "../entry.js";
import * as param from "../params.js";
import { anyTimestamp, keyword, knownText, text } from "./date-params.js";

type Unit = { readonly name: string } & ({ months: number } | { micros: number });

const UNITS: readonly Unit[] = [
  { name: "year", months: 12 },
  { name: "quarter", months: 3 },
  { name: "month", months: 1 },
  ...Object.entries(MICROS_PER).map(([plural, micros]) => ({ name: plural.slice(0, -1), micros })),
];

function unitOf(term: Term): Unit {
  const written = knownText(term) ?? "null";
  const name = written.toLowerCase().replace("dayofyear", "day");
  const unit = UNITS.find((each) => each.name === name);
  if (unit !== undefined) return unit;
  const names = UNITS.map((each) => each.name);
  throw new AnalysisError({
    errorClass: "INVALID_PARAMETER_VALUE.DATETIME_UNIT",
    message: `There is no unit of time ${quoted(written)}. ${suggestion(written, names)}`,
  });
}

const timestampadd = define({
  name: "timestampadd",
  kind: "scalar",
  summary: "A timestamp so many units later. Hours and less are elapsed time.",
  params: [keyword, param.long, anyTimestamp],
  returns: ([unit, , time]) => {
    unitOf(unit);
    return time.type;
  },
  duckdb: ([name, count, time]) => {
    const unit = unitOf(name.term);
    const [size, stored] = "months" in unit ? [unit.months, "INTEGER"] : [unit.micros, "BIGINT"];
    const amount = `TRY_CAST(${wide(count)} * ${size} AS ${stored})`;
    const failure = fail("DATETIME_OVERFLOW", "timestampadd went past the range of timestamps.");
    const plusTime = size < MICROS_PER.days ? calendar.plusElapsed : calendar.plusMicros;
    const plus = "months" in unit ? calendar.plusMonths : plusTime;
    return plus(`${time}`, time.type, orFail(amount, [count, time], failure));
  },
  spark: ([unit, count, time]) => `timestampadd(${unitOf(unit.term).name}, ${count}, ${time})`,
});

const timestampdiff = define({
  name: "timestampdiff",
  aliases: ["timediff"],
  kind: "scalar",
  summary: "The whole units from one timestamp to another, by what the clocks show.",
  params: [keyword, param.timestamp, param.timestamp],
  returns: ([unit]) => {
    unitOf(unit);
    return types.long;
  },
  duckdb: ([name, ...times]) => {
    const unit = unitOf(name.term);
    const [start = "", end = ""] = times.map((time) => localTimeOf(`${time}`));
    return "months" in unit
      ? `${calendar.wholeMonthsBetween(start, end)} // ${unit.months}`
      : `${calendar.microsBetween(start, end)} // ${unit.micros}`;
  },
  spark: ([unit, start, end]) => `timestampdiff(${unitOf(unit.term).name}, ${start}, ${end})`,
});

const WEEKDAYS = ["SUNDAY", "MONDAY", "TUESDAY", "WEDNESDAY", "THURSDAY", "FRIDAY", "SATURDAY"];

function weekdayNumber(name: string): string {
  const spellings = (day: string): string => `'${day.slice(0, 2)}', '${day.slice(0, 3)}', '${day}'`;
  const cases = WEEKDAYS.map((day, i) => `WHEN upper(${name}) IN (${spellings(day)}) THEN ${i}`);
  return `CASE ${cases.join(" ")} END`;
}

export const dateStepFunctions: readonly FunctionEntry[] = [
  define({
    name: "date_add",
    aliases: ["dateadd"],
    kind: "scalar",
    summary: "The date so many days later.",
    embeddedLimits: "A date past the year 5,881,580 is an error, where Spark wraps around.",
    overload: (args) => (args.length === 3 ? timestampadd : undefined),
    params: [param.date, param.integer],
    returns: types.date,
    display: (args) => `${args.length === 3 ? "timestampadd" : "date_add"}(${args.join(", ")})`,
    duckdb: ([date, days]) => `${date} + ${days}`,
  }),
  define({
    name: "date_sub",
    kind: "scalar",
    summary: "The date so many days earlier.",
    embeddedLimits: "A date before the year -5,877,641 is an error, where Spark wraps around.",
    params: [param.date, param.integer],
    returns: types.date,
    duckdb: ([date, days]) => `${date} - ${days}`,
  }),
  define({
    name: "datediff",
    aliases: ["date_diff"],
    kind: "scalar",
    summary: "The days from the second date to the first.",
    overload: (args) => (args.length === 3 ? timestampdiff : undefined),
    params: [param.date, param.date],
    returns: types.integer,
    display: (args, name) => `${args.length === 3 ? "timestampdiff" : name}(${args.join(", ")})`,
    duckdb: ([end, start]) => `${end} - ${start}`,
  }),
  define({
    name: "add_months",
    kind: "scalar",
    summary: "The date so many months later, or the last day of that month if it is too short.",
    embeddedLimits: "A date more than 290,000 years away is an error.",
    params: [param.date, param.integer],
    returns: types.date,
    duckdb: ([date, months]) => calendar.plusMonths(`${date}`, date.type, `${months}`),
  }),
  define({
    name: "months_between",
    kind: "scalar",
    summary:
      "The months from the second timestamp to the first, with a fraction in months of 31 days. " +
      "It is rounded to 8 places unless `roundOff` is false.",
    params: [param.timestamp, param.timestamp, param.withDefault(param.boolean, true)],
    returns: types.double,
    duckdb: ([end, start, roundOff]) =>
      bind(
        calendar.monthsBetween(`${start}`, `${end}`),
        (months) =>
          `CASE ${roundOff} WHEN true THEN floor(${months} * 1e8 + 0.5) / 1e8 WHEN false THEN ${months} END`,
      ),
  }),
  define({
    name: "last_day",
    kind: "scalar",
    summary: "The last day of a date's month.",
    params: [param.date],
    returns: types.date,
    duckdb: "last_day",
  }),
  define({
    name: "next_day",
    kind: "scalar",
    summary: 'The first later date that falls on a day of the week, such as "Mon".',
    params: [param.date, text],
    returns: types.date,
    duckdb: ([date, name]) => {
      const advice = '" is no day of the week. Write it as "Mo", "Mon" or "Monday".';
      const failure = fail("ILLEGAL_DAY_OF_WEEK", '"', { sql: `${name}` }, advice);
      const wanted = orFail(weekdayNumber(`${name}`), [date, name], failure);
      return `${date} + CAST(7 - (dayofweek(${date}) + 7 - ${wanted}) % 7 AS INTEGER)`;
    },
  }),
  timestampadd,
  timestampdiff,
];
