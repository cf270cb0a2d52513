import type { Operand } from "../../sql/dialect.js";
import { orFail } from "../../sql/duckdb/interval-arithmetic.js";
import { fail } from "../../sql/duckdb/text.js";
import { onlyIf } from "../../sql/duckdb/text-patterns.js";
import { isFloating, types } from "../../types/data-type.js";
import { define, type FunctionEntry } from "../entry.js";
import * as param from "../params.js";

const EPOCH = "DATE '1970-01-01'";

/** The quotient, rounded down. */
const floored = (whole: string, by: number): string =>
  `(${whole} // ${by} - CAST(${whole} % ${by} < 0 AS INTEGER))`;

const since = (name: string, unit: string, size: number): FunctionEntry =>
  define({
    name,
    kind: "scalar",
    summary: `The whole ${unit} from the start of 1970 in UTC to a timestamp.`,
    neverFails: true,
    params: [param.timestamp],
    returns: types.long,
    duckdb: ([time]) => floored(`epoch_us(${time})`, size),
  });

const after = (name: string, unit: string, size: number): FunctionEntry =>
  define({
    name,
    kind: "scalar",
    summary: `The timestamp so many ${unit} after the start of 1970 in UTC.`,
    params: [param.long],
    returns: types.timestamp,
    duckdb: ([count]) => `make_timestamptz(${count} * ${size})`,
  });

function microsIn(seconds: Operand): string {
  if (isFloating(seconds.type)) {
    const micros = `TRY_CAST(trunc(CAST(${seconds} AS DOUBLE) * 1e6) AS BIGINT)`;
    const failure = fail("DATETIME_OVERFLOW", "A number of seconds is too large for a timestamp.");
    return onlyIf(`isfinite(${seconds})`, orFail(micros, [seconds], failure));
  }
  if (seconds.type.kind !== "decimal") return `CAST(${seconds} AS BIGINT) * 1000000`;
  const exact = `CAST(${seconds} AS DECIMAL(19,6))`;
  const failure = fail("ARITHMETIC_OVERFLOW", "A timestamp has only 6 places. Round the seconds.");
  return `if(trunc(${seconds}, 6) != ${seconds}, ${failure}, CAST(${exact} * 1000000 AS BIGINT))`;
}

export const epochFunctions: readonly FunctionEntry[] = [
  define({
    name: "unix_date",
    kind: "scalar",
    summary: "The days from 1970-01-01 to a date.",
    neverFails: true,
    params: [param.date],
    returns: types.integer,
    duckdb: ([date]) => `${date} - ${EPOCH}`,
  }),
  define({
    name: "date_from_unix_date",
    kind: "scalar",
    summary: "The date so many days after 1970-01-01.",
    params: [param.integer],
    returns: types.date,
    duckdb: ([days]) => `${EPOCH} + ${days}`,
  }),
  since("unix_seconds", "seconds", 1_000_000),
  since("unix_millis", "milliseconds", 1000),
  since("unix_micros", "microseconds", 1),
  define({
    name: "timestamp_seconds",
    kind: "scalar",
    summary:
      "The timestamp so many seconds after the start of 1970 in UTC. " +
      "NaN and the infinities give null.",
    embeddedLimits:
      "A double past the range of timestamps is an error, and not the last timestamp.",
    params: [param.numeric],
    returns: types.timestamp,
    nullable: true,
    duckdb: ([seconds]) => `make_timestamptz(${microsIn(seconds)})`,
  }),
  after("timestamp_millis", "milliseconds", 1000),
  after("timestamp_micros", "microseconds", 1),
];
