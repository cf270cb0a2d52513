import type { DayTimeInterval, YearMonthInterval } from "../../../engine/types/interval.js";
import type { Numeric, Text } from "../../columns/values.js";
import type { ColumnOf, RowWise, ValueOrColumn } from "../signatures.js";
import type { Time } from "./date-parts.js";
import type { Count } from "./date-steps.js";

type Seconds = ColumnOf<Numeric> | number | bigint;
type Zone = ValueOrColumn<Text>;
type DateFields = [year: Count, month: Count, day: Count];
type TimeFields = [...DateFields, hour: Count, minute: Count, second: Seconds];
type Readable = [value: ColumnOf<Text | Date>, pattern?: string];

/** Dates, timestamps and intervals from and to numbers, text and other zones. */
export interface DateConversionFunctions {
  /** The date of a year, month and day. A date that does not exist is an error. */
  readonly makeDate: RowWise<DateFields, Date>;
  /** The timestamp of these fields, in `zone` or else in the session's. */
  readonly makeTimestamp: RowWise<[...TimeFields, zone?: Zone], Date>;
  /** The same as `makeTimestamp`. */
  readonly makeTimestampLtz: RowWise<[...TimeFields, zone?: Zone], Date>;
  /** The timestamp without a zone of these fields. */
  readonly makeTimestampNtz: RowWise<TimeFields, Date>;
  /** The interval of so many days, hours, minutes and seconds. */
  readonly makeDtInterval: RowWise<
    [days?: Count, hours?: Count, minutes?: Count, seconds?: Seconds],
    DayTimeInterval
  >;
  /** The interval of so many years and months. */
  readonly makeYmInterval: RowWise<[years?: Count, months?: Count], YearMonthInterval>;

  /** A date or a timestamp as one of Java's patterns spells it, such as `"d MMM yyyy"`. */
  readonly dateFormat: RowWise<[time: Time, pattern: string], string>;
  /** A date, read by a pattern or else as a cast reads it. Text that is no date is an error. */
  readonly toDate: RowWise<Readable, Date>;
  /** As `toDate`, but null for text that is no date. */
  readonly tryToDate: RowWise<Readable, Date, "sometimes">;
  /** A timestamp, read by a pattern or else as a cast reads it. Text that is none is an error. */
  readonly toTimestamp: RowWise<Readable, Date>;
  /** The same as `toTimestamp`. */
  readonly toTimestampLtz: RowWise<Readable, Date>;
  /** As `toTimestamp`, for a timestamp without a zone. */
  readonly toTimestampNtz: RowWise<Readable, Date>;
  /** As `toTimestamp`, but null for text that is no time. */
  readonly tryToTimestamp: RowWise<Readable, Date, "sometimes">;

  /** The seconds since 1970 of a time. The default pattern is `"yyyy-MM-dd HH:mm:ss"`. */
  readonly toUnixTimestamp: RowWise<Readable, number>;
  /** As `toUnixTimestamp`. With no argument, the time is the start of the query. */
  readonly unixTimestamp: RowWise<[value?: ColumnOf<Text | Date>, pattern?: string], number>;
  /** Seconds since 1970 as text. The default pattern is `"yyyy-MM-dd HH:mm:ss"`. */
  readonly fromUnixtime: RowWise<[seconds: Count, pattern?: string], string>;
  /** The days since 1970-01-01. */
  readonly unixDate: RowWise<[date: Time], number>;
  /** The date so many days after 1970-01-01. */
  readonly dateFromUnixDate: RowWise<[days: Count], Date>;
  /** The whole seconds since the start of 1970 in UTC. */
  readonly unixSeconds: RowWise<[time: Time], number>;
  /** The whole milliseconds since the start of 1970 in UTC. */
  readonly unixMillis: RowWise<[time: Time], number>;
  /** The microseconds since the start of 1970 in UTC. */
  readonly unixMicros: RowWise<[time: Time], number>;
  /** The timestamp so many seconds after the start of 1970 in UTC, or null for NaN or infinity. */
  readonly timestampSeconds: RowWise<[seconds: Seconds], Date, "sometimes">;
  /** The timestamp so many milliseconds after the start of 1970 in UTC. */
  readonly timestampMillis: RowWise<[milliseconds: Count], Date>;
  /** The timestamp so many microseconds after the start of 1970 in UTC. */
  readonly timestampMicros: RowWise<[microseconds: Count], Date>;

  /** A timestamp moved ahead by a zone's offset, so that in UTC it shows that zone's time. */
  readonly fromUtcTimestamp: RowWise<[time: Time, zone: Zone], Date>;
  /** The instant at which a zone's clocks show what a timestamp shows in UTC. */
  readonly toUtcTimestamp: RowWise<[time: Time, zone: Zone], Date>;
  /** What the clocks of `to` show when those of `from` show `time`. The result has no zone. */
  readonly convertTimezone: RowWise<[from: Zone, to: Zone, time: Time], Date>;
}
