import type { Text } from "../../columns/values.js";
import type { ColumnOf, RowWise, ValueOrColumn } from "../signatures.js";
import type { Time, Word } from "./date-parts.js";

/** A whole number: a column, or a plain value. A fraction is cut off. */
export type Count = ColumnOf<number | bigint> | number | bigint;

type DateUnit = Word<"year" | "quarter" | "month" | "week">;
type TimeUnit =
  DateUnit | Word<"day" | "hour" | "minute" | "second" | "millisecond" | "microsecond">;

/** Steps through the calendar. Where a function wants a date, a timestamp counts as its day. */
export interface DateStepFunctions {
  /** The date so many days later. */
  readonly dateAdd: RowWise<[start: Time, days: Count], Date>;
  /** The date so many days earlier. */
  readonly dateSub: RowWise<[start: Time, days: Count], Date>;
  /** The days from `start` to `end`. */
  readonly datediff: RowWise<[end: Time, start: Time], number>;
  /** The date so many months later, or the last day of that month if it is too short. */
  readonly addMonths: RowWise<[start: Time, months: Count], Date>;
  /** The months from `start` to `end`, rounded to 8 places unless `roundOff` is false. */
  readonly monthsBetween: RowWise<[end: Time, start: Time, roundOff?: boolean], number>;
  /** The last day of a date's month. */
  readonly lastDay: RowWise<[date: Time], Date>;
  /** The first later date that falls on a day of the week: `"Mo"`, `"Mon"` or `"Monday"`. */
  readonly nextDay: RowWise<[start: Time, dayOfWeek: ValueOrColumn<Text>], Date>;
  /** The first day of a date's year, quarter, month or week. A week starts on Monday. */
  readonly trunc: RowWise<[date: Time, unit: DateUnit], Date>;
  /** The start of a timestamp's year, month, day, hour or other unit. */
  readonly dateTrunc: RowWise<[unit: TimeUnit, time: Time], Date>;
  /** A timestamp so many units later. */
  readonly timestampadd: RowWise<[unit: TimeUnit, count: Count, start: Time], Date>;
  /** The whole units from `start` to `end`, by what the clocks show. */
  readonly timestampdiff: RowWise<[unit: TimeUnit, start: Time, end: Time], number>;
}
