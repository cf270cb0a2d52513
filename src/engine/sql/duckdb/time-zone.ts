import { bind } from "./binding.js";

// DuckDB settles this test while it plans, and so skips its slow calendar code in UTC.
const byZone = (inUtc: string, elsewhere: string): string =>
  `CASE WHEN current_setting('TimeZone') = 'UTC' THEN ${inUtc} ELSE ${elsewhere} END`;

/** What the session's clocks show at an instant. */
export const localTimeOf = (instant: string): string =>
  byZone(`make_timestamp(epoch_us(${instant}))`, `CAST(${instant} AS TIMESTAMP)`);

/** The instant at which the session's clocks show a time. */
export const instantOf = (local: string): string =>
  byZone(`make_timestamptz(epoch_us(${local}))`, instantIn("current_setting('TimeZone')", local));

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
