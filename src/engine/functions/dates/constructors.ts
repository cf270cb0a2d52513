import type { Operand } from "../../sql/dialect.js";
import { bind, bindAll } from "../../sql/duckdb/binding.js";
import { cast } from "../../sql/duckdb/cast.js";
import { asInterval, orFail, wide } from "../../sql/duckdb/interval-arithmetic.js";
import { fail } from "../../sql/duckdb/text.js";
import { onlyIf } from "../../sql/duckdb/text-patterns.js";
import { instantOf } from "../../sql/duckdb/time-zone.js";
import { type DataType, decimalOf, isFloating, isNumeric, types } from "../../types/data-type.js";
import { MICROS_PER } from "../../types/interval.js";
import { define, type FunctionEntry, type Param } from "../entry.js";
import * as param from "../params.js";
import { NO_TIME_TYPE, text } from "./date-params.js";
import { instantIn, ZONE_LIMITS } from "./zones.js";

const SECONDS = decimalOf(18, 6);
const OUT_OF_BOUNDS = "DATETIME_FIELD_OUT_OF_BOUNDS.WITH_SUGGESTION";
const NOT_FINITE = "The seconds must be a finite number.";

/** The lowerings convert it themselves, since a cast would turn NaN into a null. */
const seconds: Param = {
  expects: "a number",
  accept: (type) => (isNumeric(type) ? type : param.numeric.accept(type) && SECONDS),
};

function microsIn(value: Operand): string {
  const exact = cast(`${value}`, value.type, SECONDS, "ansi");
  const micros = `CAST(CAST(${exact} AS DECIMAL(24,6)) * 1000000 AS BIGINT)`;
  if (!isFloating(value.type)) return micros;
  return orFail(micros, [value], fail("USER_RAISED_EXCEPTION", NOT_FINITE));
}

const withFiniteSeconds =
  (name: string) =>
  (given: readonly (Operand | undefined)[]): string => {
    const args = given.filter((arg) => arg !== undefined);
    const guarded = (arg: Operand): string =>
      `if(abs(${arg}) >= double('inf'), raise_error('${NOT_FINITE}'), ${arg})`;
    return `${name}(${args.map((arg) => (isFloating(arg.type) ? guarded(arg) : arg)).join(", ")})`;
  };

const noSuch = (what: string, fields: readonly Operand[]): string =>
  fail(
    OUT_OF_BOUNDS,
    `No ${what} has the fields `,
    { sql: `concat_ws(', ', ${fields.join(", ")})` },
    ".",
  );

/** The fields are computed outside `TRY`, which would hide or refuse an error of theirs. */
const dateOf = (fields: readonly Operand[]): string =>
  bind(`[${fields.join(", ")}]`, (all) => `TRY(make_date(${all}[1], ${all}[2], ${all}[3]))`);

/** A 60th second is the start of the next minute, but has no fraction. */
function localTime(
  args: readonly Operand[],
  hour: Operand,
  minute: Operand,
  second: Operand,
): string {
  const fields = args.slice(0, 6);
  const parts = {
    date: dateOf(args.slice(0, 3)),
    hours: `${hour}`,
    minutes: `${minute}`,
    micros: microsIn(second),
  };
  const time = bindAll(parts, ({ date, hours, minutes, micros }) => {
    const inRange = `${hours} BETWEEN 0 AND 23 AND ${minutes} BETWEEN 0 AND 59 AND ${micros} BETWEEN 0 AND 60000000`;
    const sinceMidnight = `(CAST(${hours} AS BIGINT) * 60 + ${minutes}) * 60000000 + ${micros}`;
    return onlyIf(inRange, `TRY(${date} + to_microseconds(${sinceMidnight}))`);
  });
  const fraction = fail("INVALID_FRACTION_OF_SECOND", "The 60th second can have no fraction.");
  const failure = `if(${second} > 60 AND ${second} < 61, ${fraction}, ${noSuch("timestamp", fields)})`;
  return orFail(time, args, failure);
}

const { integer } = param;
const timeFields = [integer, integer, integer, integer, integer, seconds] as const;
const FROM_FIELDS = "of a year, month, day, hour, minute and second";

const atMidnight = (name: string, type: DataType): FunctionEntry =>
  define({
    name,
    kind: "scalar",
    summary: "The start of a date.",
    params: [param.date],
    returns: type,
    duckdb: ([date]) => cast(`${date}`, date.type, type, "ansi"),
    spark: ([date]) => `${date}`,
  });

const makeTimestamp = (name: string): FunctionEntry =>
  define({
    name,
    kind: "scalar",
    summary: `The timestamp ${FROM_FIELDS}, in a zone or else in the session's.`,
    embeddedLimits: `${NO_TIME_TYPE} ${ZONE_LIMITS}`,
    overload: (args) => (args.length === 1 ? atMidnight(name, types.timestamp) : undefined),
    params: [...timeFields, param.optional(text)],
    returns: types.timestamp,
    duckdb: (args) => {
      const [, , , hour, minute, second, zone] = args;
      const given = args.filter((arg) => arg !== undefined);
      const local = localTime(given, hour, minute, second);
      return zone === undefined ? bind(local, instantOf) : instantIn(zone, local);
    },
    spark: withFiniteSeconds(name),
  });

const orZero = param.withDefault(integer, 0);

export const constructorFunctions: readonly FunctionEntry[] = [
  define({
    name: "make_date",
    kind: "scalar",
    summary: "The date of a year, month and day. A date that does not exist is an error.",
    params: [integer, integer, integer],
    returns: types.date,
    duckdb: (fields) => orFail(dateOf(fields), fields, noSuch("date", fields)),
  }),
  makeTimestamp("make_timestamp"),
  makeTimestamp("make_timestamp_ltz"),
  define({
    name: "make_timestamp_ntz",
    kind: "scalar",
    summary: `The timestamp without a zone ${FROM_FIELDS}.`,
    embeddedLimits: NO_TIME_TYPE,
    params: timeFields,
    returns: types.timestampNtz,
    duckdb: (args) => localTime(args, args[3], args[4], args[5]),
    spark: withFiniteSeconds("make_timestamp_ntz"),
  }),
  define({
    name: "make_dt_interval",
    kind: "scalar",
    summary: "The interval of so many days, hours, minutes and seconds.",
    params: [orZero, orZero, orZero, param.withDefault(seconds, "0.000000")],
    returns: types.dayTimeInterval,
    duckdb: (args, { type }) => {
      const [days, hours, minutes, rest] = args;
      const whole = `((${wide(days)} * 24 + ${hours}) * 60 + ${minutes}) * ${MICROS_PER.minutes}`;
      return asInterval(`${whole} + ${microsIn(rest)}`, type, args);
    },
    spark: withFiniteSeconds("make_dt_interval"),
  }),
  define({
    name: "make_ym_interval",
    kind: "scalar",
    summary: "The interval of so many years and months.",
    params: [orZero, orZero],
    returns: types.yearMonthInterval,
    duckdb: ([years, months], { type }) =>
      asInterval(`${wide(years)} * 12 + ${months}`, type, [years, months]),
  }),
];
