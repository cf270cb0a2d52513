import { AnalysisError } from "../../errors/errors.js";
import { quoted, suggestion } from "../../errors/nearest-name.js";
import type { Term } from "../../plan/term.js";
import { localOf } from "../../sql/duckdb/calendar.js";
import { isInterval } from "../../types/coercion.js";
import { type DataType, decimalOf, types } from "../../types/data-type.js";
import { MICROS_PER } from "../../types/interval.js";
import { define, type FunctionEntry, type Param } from "../entry.js";
import * as param from "../params.js";
import { anyTimestamp, byWord, keyword, knownText, NO_TIME_TYPE } from "./date-params.js";

/** A field of a date, of a local time or of an interval. */
interface Part {
  readonly of: Param;
  readonly type: DataType;
  readonly sql: (value: string) => string;
}

const ofDate = (sql: Part["sql"], type: DataType = types.integer): Part => ({
  of: param.date,
  type,
  sql,
});
const ofTime = (sql: Part["sql"], type: DataType = types.integer): Part => ({
  of: anyTimestamp,
  type,
  sql,
});
const ofInterval = (sql: Part["sql"], type: DataType): Part => ({ of: param.anything, type, sql });

const SECONDS = decimalOf(8, 6);
const asSeconds = (micros: string): string => `CAST(${micros} AS DECIMAL(8,0)) * 0.000001`;

const year = ofDate((date) => `year(${date})`);
const quarter = ofDate((date) => `quarter(${date})`);
const month = ofDate((date) => `month(${date})`);
const week = ofDate((date) => `week(${date})`);
const day = ofDate((date) => `day(${date})`);
const dayOfWeek = ofDate((date) => `dayofweek(${date}) + 1`);
const dayOfYear = ofDate((date) => `dayofyear(${date})`);
const hour = ofTime((time) => `hour(${time})`);
const minute = ofTime((time) => `minute(${time})`);

const YEAR = "year y years yr yrs";
const MONTH = "month mon mons months";
const DAY = "day d days";
const HOUR = "hour h hours hr hrs";
const MINUTE = "minute m min mins minutes";
const SECOND = "second s sec seconds secs";

const timeFields = byWord([
  [YEAR, year],
  ["yearofweek", ofDate((date) => `isoyear(${date})`)],
  ["quarter qtr", quarter],
  [MONTH, month],
  ["week w weeks", week],
  [DAY, day],
  ["dayofweek dow", dayOfWeek],
  ["dayofweek_iso dow_iso", ofDate((date) => `isodow(${date})`)],
  ["doy", dayOfYear],
  [HOUR, hour],
  [MINUTE, minute],
  [SECOND, ofTime((time) => asSeconds(`microsecond(${time})`), SECONDS)],
]);

const intervalFields: Partial<Record<DataType["kind"], Map<string, Part>>> = {
  yearMonthInterval: byWord([
    [YEAR, ofInterval((months) => `${months} // 12`, types.integer)],
    [MONTH, ofInterval((months) => `${months} % 12`, types.byte)],
  ]),
  dayTimeInterval: byWord([
    [DAY, ofInterval((micros) => `${micros} // ${MICROS_PER.days}`, types.integer)],
    [HOUR, ofInterval((micros) => `${micros} // ${MICROS_PER.hours} % 24`, types.byte)],
    [MINUTE, ofInterval((micros) => `${micros} // ${MICROS_PER.minutes} % 60`, types.byte)],
    [SECOND, ofInterval((micros) => asSeconds(`${micros} % ${MICROS_PER.minutes}`), SECONDS)],
  ]),
};

const noField: Part = { of: param.anything, type: types.double, sql: () => "NULL" };

function partNamed(field: Term, source: Term): Part {
  const name = knownText(field);
  if (name === undefined) return noField;
  const fields = intervalFields[source.type.kind] ?? timeFields;
  const part = fields.get(name.toLowerCase());
  if (part !== undefined) return part;
  const holder = isInterval(source.type) ? "This kind of interval" : "A date or a timestamp";
  throw new AnalysisError({
    errorClass: "INVALID_EXTRACT_FIELD",
    message: `${holder} has no field ${quoted(name)}. ${suggestion(name, [...fields.keys()])}`,
  });
}

const source: Param = {
  expects: "a date, a timestamp or an interval",
  accept: (type) => (isInterval(type) || type.kind === "date" ? type : anyTimestamp.accept(type)),
};

const datePart = define({
  name: "date_part",
  aliases: ["datepart"],
  kind: "scalar",
  summary: "A field of a date, a timestamp or an interval. Seconds come with their fraction.",
  embeddedLimits: NO_TIME_TYPE,
  neverFails: true,
  params: [keyword, source],
  unify: ([field, value]) => [
    field.type,
    partNamed(field, value).of.accept(value.type) ?? value.type,
  ],
  returns: ([field, value]) => partNamed(field, value).type,
  duckdb: ([field, value]) =>
    partNamed(field.term, value.term).sql(localOf(`${value}`, value.type)),
  spark: "date_part",
  display: (args, name) => `${name}(${args.join(name === "date_part" ? ", " : " FROM ")})`,
});

const part = (name: string, { of, type, sql }: Part, summary: string): FunctionEntry =>
  define({
    name,
    kind: "scalar",
    summary,
    ...(of === anyTimestamp && { embeddedLimits: NO_TIME_TYPE }),
    neverFails: true,
    params: [of],
    returns: type,
    duckdb: ([value]) => sql(localOf(`${value}`, value.type)),
  });

const weekday = ofDate((date) => `isodow(${date}) - 1`);
const second = ofTime((time) => `second(${time})`);
const dayName = ofDate((date) => `strftime(${date}, '%a')`, types.string);
const monthName = ofDate((date) => `strftime(${date}, '%b')`, types.string);

export const datePartFunctions: readonly FunctionEntry[] = [
  part("year", year, "The year of a date."),
  part("quarter", quarter, "The quarter of the year, from 1 to 4."),
  part("month", month, "The month, from 1 to 12."),
  part("day", day, "The day of the month, from 1."),
  part("dayofmonth", day, "The day of the month, from 1."),
  part("dayofweek", dayOfWeek, "The day of the week, from 1 for Sunday to 7 for Saturday."),
  part("weekday", weekday, "The day of the week, from 0 for Monday to 6 for Sunday."),
  part("dayofyear", dayOfYear, "The day of the year, from 1."),
  part("weekofyear", week, "The ISO week, from 1 to 53. Week 1 holds the first Thursday."),
  part("hour", hour, "The hour, from 0 to 23."),
  part("minute", minute, "The minute, from 0 to 59."),
  part("second", second, "The whole seconds, from 0 to 59."),
  part("dayname", dayName, "The day of the week in three English letters."),
  part("monthname", monthName, "The month in three English letters."),
  datePart,
  {
    ...datePart,
    name: "extract",
    aliases: [],
    summary: "A field of a date, a timestamp or an interval, as `date_part` gives it.",
  },
];
