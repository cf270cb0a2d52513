import { UnsupportedError } from "../../errors/errors.js";
import type { Term } from "../../plan/term.js";
import type { Operand } from "../../sql/dialect.js";
import { bind } from "../../sql/duckdb/binding.js";
import { cast } from "../../sql/duckdb/cast.js";
import { formatTime } from "../../sql/duckdb/format-time.js";
import { orFail } from "../../sql/duckdb/interval-arithmetic.js";
import { parseTime } from "../../sql/duckdb/parse-time.js";
import { fail } from "../../sql/duckdb/text.js";
import { utcInstantOf, utcTimeOf } from "../../sql/duckdb/time-zone.js";
import { castsToNull } from "../../types/cast-rules.js";
import { type DataType, isDateTime, isNumeric, types } from "../../types/data-type.js";
import { type PatternToken, type PatternUse, readPattern } from "../../types/time-pattern.js";
import { define, type FunctionEntry, type Param } from "../entry.js";
import * as param from "../params.js";
import { knownText, text } from "./date-params.js";

type Mode = "ansi" | "try";

const USUAL_PATTERN = "yyyy-MM-dd HH:mm:ss";
const WRITING_LIMITS = "The pattern must be a literal, and `z` is written only in UTC.";
const READING_LIMITS = "The pattern must be a literal, and `z` reads no names such as PST.";

/** A result type, once a literal pattern has been checked, so that both engines refuse alike. */
const checking =
  (use: PatternUse, type: DataType) =>
  ([, pattern]: readonly (Term | undefined)[]): DataType => {
    readPattern((pattern && knownText(pattern)) ?? "", use);
    return type;
  };

function withPattern(
  { term }: Operand,
  use: PatternUse,
  write: (tokens: PatternToken[]) => string,
): string {
  if (term.kind !== "constant") {
    throw new UnsupportedError({
      message: "On the embedded engine, a pattern of dates must be a literal string.",
    });
  }
  const pattern = knownText(term);
  return pattern === undefined ? "CAST(NULL AS TIMESTAMPTZ)" : write(readPattern(pattern, use));
}

function parsed(
  value: Operand,
  tokens: PatternToken[],
  shown: string,
  zoned: boolean,
  mode: Mode,
): string {
  const time = parseTime(`${value}`, tokens, zoned);
  if (mode === "try") return time;
  const failure = fail(
    "CANNOT_PARSE_TIMESTAMP",
    'The text "',
    { sql: `${value}` },
    '" is no time in the pattern "',
    { sql: shown },
    '". Use tryToDate or tryToTimestamp to get null for such values.',
  );
  return orFail(time, [value], failure);
}

/** The instant of a date or a timestamp. Spark reads one without a zone as UTC here. */
const asInstant = (value: Operand): string =>
  value.type.kind === "timestampNtz"
    ? utcInstantOf(`${value}`)
    : cast(`${value}`, value.type, types.timestamp, "ansi");

/** Reads text by a pattern. A date or a timestamp needs none. */
function read(value: Operand, pattern: Operand, to: DataType, mode: Mode): string {
  const zoned = to.kind !== "timestampNtz";
  if (isDateTime(value.type)) return zoned ? asInstant(value) : utcTimeOf(asInstant(value));
  return withPattern(pattern, "parse", (tokens) =>
    parsed(value, tokens, `${pattern}`, zoned, mode),
  );
}

const timeOrText: Param = {
  expects: "a string, a date or a timestamp",
  accept: (type) => (isDateTime(type) ? type : param.string.accept(type)),
};

function converter(name: string, to: DataType, mode: Mode, summary: string): FunctionEntry {
  const entry = define({
    name,
    kind: "scalar",
    summary,
    embeddedLimits: READING_LIMITS,
    params: [timeOrText, param.optional(text)],
    returns: checking("parse", to),
    nullable: (args) =>
      mode === "try" || args.some((arg) => arg?.nullable) || castsToNull(args[0].type, to),
    duckdb: ([value, pattern]) => {
      if (pattern === undefined) return cast(`${value}`, value.type, to, mode);
      const time = read(value, pattern, to, mode);
      return to.kind === "date" ? bind(time, (it) => cast(it, types.timestamp, to, mode)) : time;
    },
  });
  if (to.kind !== "timestamp") return entry;
  const fromSeconds = { ...entry, params: [param.numeric] };
  const isSeconds = ([value, pattern]: readonly Term[]): boolean =>
    value !== undefined && pattern === undefined && isNumeric(value.type);
  return { ...entry, overload: (args) => (isSeconds(args) ? fromSeconds : undefined) };
}

const toUnixTimestamp = define({
  name: "to_unix_timestamp",
  kind: "scalar",
  summary: "The seconds from the start of 1970 in UTC to a time, which a pattern reads from text.",
  embeddedLimits: READING_LIMITS,
  params: [timeOrText, param.withDefault(text, USUAL_PATTERN)],
  returns: checking("parse", types.long),
  duckdb: ([value, pattern]) =>
    `epoch_us(${read(value, pattern, types.timestamp, "ansi")}) // 1000000`,
});

const secondsNow = define({
  name: "unix_timestamp",
  kind: "scalar",
  summary: "The seconds from the start of 1970 in UTC to the start of the query.",
  params: [],
  returns: types.long,
  duckdb: (now) => `epoch_us(${now.join()}) // 1000000`,
});

const { date, timestamp, timestampNtz } = types;
const BY_PATTERN = "read by a pattern, or else as a cast reads it";

export const dateTextFunctions: readonly FunctionEntry[] = [
  define({
    name: "date_format",
    kind: "scalar",
    summary: "A date or a timestamp as a pattern spells it.",
    embeddedLimits: WRITING_LIMITS,
    params: [param.timestamp, text],
    returns: checking("format", types.string),
    duckdb: ([time, pattern]) => withPattern(pattern, "format", (it) => formatTime(`${time}`, it)),
  }),
  define({
    name: "from_unixtime",
    kind: "scalar",
    summary: "The time so many seconds after the start of 1970 in UTC, as a pattern spells it.",
    embeddedLimits: WRITING_LIMITS,
    params: [param.long, param.withDefault(text, USUAL_PATTERN)],
    returns: checking("format", types.string),
    duckdb: ([seconds, pattern]) =>
      withPattern(pattern, "format", (it) =>
        formatTime(`make_timestamptz(${seconds} * 1000000)`, it),
      ),
  }),
  converter("to_date", date, "ansi", `A date, ${BY_PATTERN}.`),
  converter("try_to_date", date, "try", "As `to_date`, but null for text that is no date."),
  converter("to_timestamp", timestamp, "ansi", `A timestamp, ${BY_PATTERN}.`),
  converter("to_timestamp_ltz", timestamp, "ansi", `A timestamp, ${BY_PATTERN}.`),
  converter("to_timestamp_ntz", timestampNtz, "ansi", `A timestamp without a zone, ${BY_PATTERN}.`),
  converter(
    "try_to_timestamp",
    timestamp,
    "try",
    "As `to_timestamp`, but null for text that is no time.",
  ),
  toUnixTimestamp,
  {
    ...toUnixTimestamp,
    name: "unix_timestamp",
    summary: "As `to_unix_timestamp`. With no argument, the time is the start of the query.",
    readsClock: true,
    overload: (args) => (args.length === 0 ? secondsNow : undefined),
    display: (args) =>
      `unix_timestamp(${args.length < 2 ? "current_timestamp(), " : ""}${args.join(", ")})`,
  },
];
