import { bind } from "./binding.js";
import { matches, onlyIf, withGroups } from "./text-patterns.js";

export const SESSION_ZONE = "current_setting('TimeZone')";

// DuckDB settles this test while it plans, and so skips its slow calendar code in UTC.
const byZone = (inUtc: string, elsewhere: string): string =>
  `CASE WHEN ${SESSION_ZONE} = 'UTC' THEN ${inUtc} ELSE ${elsewhere} END`;

/** What clocks in UTC show at an instant. */
export const utcTimeOf = (instant: string): string => `make_timestamp(epoch_us(${instant}))`;

/** The instant at which clocks in UTC show a time. */
export const utcInstantOf = (local: string): string => `make_timestamptz(epoch_us(${local}))`;

/** What the session's clocks show at an instant. */
export const localTimeOf = (instant: string): string =>
  byZone(utcTimeOf(instant), `CAST(${instant} AS TIMESTAMP)`);

/** The instant at which the session's clocks show a time. */
export const instantOf = (local: string): string =>
  byZone(utcInstantOf(local), instantIn(SESSION_ZONE, local));

/**
 * The instant at which a zone's clocks show a time. Of two such instants Spark takes the first and
 * DuckDB the second, so the offset of the day before is tried first.
 */
export function instantIn(zone: string, local: string): string {
  const dayBefore = `timezone(${zone}, ${local} - INTERVAL 24 HOURS)`;
  return bind(
    `make_timestamptz(epoch_us(${dayBefore}) + 86400000000)`,
    (first) => `if(timezone(${zone}, ${first}) = ${local}, ${first}, timezone(${zone}, ${local}))`,
  );
}

/**
 * An instant after a change to what the session's clocks show. If they show the new time twice,
 * it keeps its offset where it can, as Java's `ZonedDateTime` does.
 */
export function onLocalTime(instant: string, change: (local: string) => string): string {
  const elsewhere = bind(`CAST(${instant} AS TIMESTAMP)`, (before) =>
    bind(change(before), (after) => {
      const offset = `(epoch_us(${before}) - epoch_us(${instant}))`;
      const kept = `make_timestamptz(epoch_us(${after}) - ${offset})`;
      return `if(CAST(${kept} AS TIMESTAMP) = ${after}, ${kept}, ${instantIn(SESSION_ZONE, after)})`;
    }),
  );
  return byZone(utcInstantOf(change(utcTimeOf(instant))), elsewhere);
}

const PREFIX = "(?:UTC|GMT|UT)?";
const OFFSET = `${PREFIX}[+-](?:\\d\\d?|\\d{4}|\\d{6}|\\d\\d?:(?:\\d|\\d\\d(?::\\d\\d)?))`;

/** The microseconds by which an offset such as `+05:30` is ahead of UTC, or null past 18 hours. */
function offsetMicros(offset: string): string {
  const pattern = `${PREFIX}([+-])(\\d\\d?)(?::?(\\d\\d?)(?::?(\\d\\d))?)?`;
  const orZero = (digits: string): string => `coalesce(TRY_CAST(${digits} AS BIGINT), 0)`;
  return withGroups(offset, pattern, ["sign", "hours", "minutes", "seconds"], (parts) => {
    const [minutes, seconds] = [orZero(parts.minutes), orZero(parts.seconds)];
    const size = `(${orZero(parts.hours)} * 3600 + ${minutes} * 60 + ${seconds})`;
    const valid = `${size} <= 18 * 3600 AND greatest(${minutes}, ${seconds}) < 60`;
    return onlyIf(valid, `${size} * if(${parts.sign} = '-', -1000000, 1000000)`);
  });
}

/** Chooses by whether a zone is given as an offset or by name. Any other text gives null. */
function byKindOfZone(zone: string, atOffset: (micros: string) => string, named: string): string {
  const isKnown = `TRY_CAST('2000-01-01 00:00:00 ' || ${zone} AS TIMESTAMPTZ) IS NOT NULL`;
  return (
    `CASE WHEN ${zone} IN ('Z', 'UT', 'UTC') THEN ${atOffset("0")} ` +
    `WHEN ${matches(zone, `${PREFIX}[+-].*`)} ` +
    `THEN ${onlyIf(matches(zone, OFFSET), atOffset(offsetMicros(zone)))} ` +
    `WHEN ${matches(zone, "[A-Z][\\w/+-]+")} THEN ${onlyIf(isKnown, named)} END`
  );
}

/** The instant of a local time in a zone that a user wrote, or null if there is no such zone. */
export const instantInZone = (zone: string, local: string): string =>
  byKindOfZone(
    zone,
    (micros) => `make_timestamptz(epoch_us(${local}) - ${micros})`,
    instantIn(zone, local),
  );

/** The local time of an instant in a zone that a user wrote, or null if there is no such zone. */
export const localTimeInZone = (zone: string, instant: string): string =>
  byKindOfZone(
    zone,
    (micros) => `make_timestamp(epoch_us(${instant}) + ${micros})`,
    `timezone(${zone}, ${instant})`,
  );
