import type { Operand } from "../../sql/dialect.js";
import { bind } from "../../sql/duckdb/binding.js";
import { orFail } from "../../sql/duckdb/interval-arithmetic.js";
import { fail } from "../../sql/duckdb/text.js";
import * as zone from "../../sql/duckdb/time-zone.js";
import { types } from "../../types/data-type.js";
import { define, type FunctionEntry, type Param } from "../entry.js";
import * as param from "../params.js";
import { text } from "./date-params.js";

/** Converts a time by a zone that a user named, and fails if there is no such zone. */
const byNamedZone =
  (convert: (name: string, time: string) => string) =>
  (name: Operand, time: string): string => {
    const advice =
      '" is no time zone. Use a name such as Europe/Paris, or an offset such as +05:30.';
    const failure = fail("INVALID_TIMEZONE", '"', { sql: `${name}` }, advice);
    return bind(time, (it) => orFail(convert(`${name}`, it), [name, it], failure));
  };

export const instantIn = byNamedZone(zone.instantInZone);
const localTimeIn = byNamedZone(zone.localTimeInZone);

export const ZONE_LIMITS = "The name of a zone may be in another letter case than Java's.";

const localTime: Param = {
  expects: "a timestamp",
  accept: (type) => param.date.accept(type) && types.timestampNtz,
};

const convertTimezone = {
  name: "convert_timezone",
  kind: "scalar",
  summary:
    "What the clocks of a second zone show when those of a first show a time. " +
    "Without a first zone, it is the session's.",
  embeddedLimits: ZONE_LIMITS,
  returns: types.timestampNtz,
} as const;

const fromSessionZone = define({
  ...convertTimezone,
  params: [text, localTime],
  duckdb: ([target, time]) => localTimeIn(target, zone.instantOf(`${time}`)),
});

export const zoneFunctions: readonly FunctionEntry[] = [
  define({
    name: "from_utc_timestamp",
    kind: "scalar",
    summary:
      "A timestamp moved ahead by a zone's offset, so that in UTC it shows that zone's time.",
    embeddedLimits: ZONE_LIMITS,
    params: [param.timestamp, text],
    returns: types.timestamp,
    duckdb: ([time, name]) => zone.utcInstantOf(localTimeIn(name, `${time}`)),
  }),
  define({
    name: "to_utc_timestamp",
    kind: "scalar",
    summary: "The instant at which a zone's clocks show what a timestamp shows in UTC.",
    embeddedLimits: ZONE_LIMITS,
    params: [param.timestamp, text],
    returns: types.timestamp,
    duckdb: ([time, name]) => instantIn(name, zone.utcTimeOf(`${time}`)),
  }),
  define({
    ...convertTimezone,
    overload: (args) => (args.length === 2 ? fromSessionZone : undefined),
    params: [text, text, localTime],
    display: (args) =>
      `convert_timezone(${args.length < 3 ? "current_timezone(), " : ""}${args.join(", ")})`,
    duckdb: ([source, target, time]) => localTimeIn(target, instantIn(source, `${time}`)),
  }),
  define({
    name: "current_timezone",
    kind: "scalar",
    summary: "The name of the session's time zone.",
    neverFails: true,
    params: [],
    returns: types.string,
    duckdb: () => zone.SESSION_ZONE,
  }),
];
