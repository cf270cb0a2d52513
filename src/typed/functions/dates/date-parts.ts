import type { DayTimeInterval, YearMonthInterval } from "../../../engine/types/interval.js";
import type { Column } from "../../columns/column.js";
import type { IfTyped, KindOf, ValueOf } from "../../columns/typed.js";
import type { Decimal, NullIn } from "../../columns/values.js";
import type { ColumnOf, Named, RowWise } from "../signatures.js";

/** A date or a timestamp: a column, or a plain value. */
export type Time = ColumnOf<Date> | Date;

/** A word in lower or upper case. */
export type Word<Lower extends string> = Lower | Uppercase<Lower>;

type MonthField = Word<"year" | "month">;
type ClockField = Word<"day" | "hour" | "minute" | "second">;
type DateField = Word<"yearofweek" | "quarter" | "week" | "dayofweek" | "dayofweek_iso" | "doy">;

/** What has the field `Name`. */
type HolderOf<Name> =
  | Date
  | ([Name] extends [MonthField] ? YearMonthInterval : never)
  | ([Name] extends [ClockField] ? DayTimeInterval : never);

type FieldValue<Name> = Name extends Word<"second"> ? Decimal : number;

type DatePart = <
  Name extends MonthField | ClockField | DateField,
  Source extends ColumnOf<HolderOf<Name>> | HolderOf<Name>,
>(
  field: Name,
  source: Source,
) => IfTyped<Named<Source>, Column<FieldValue<Name> | NullIn<ValueOf<Source>>, KindOf<Source>>>;

type Part<Value = number> = RowWise<[time: Time], Value>;

/** The fields of dates and timestamps. A timestamp is read in the session's time zone. */
export interface DatePartFunctions {
  /** The year. */
  readonly year: Part;
  /** The quarter of the year, from 1 to 4. */
  readonly quarter: Part;
  /** The month, from 1 to 12. */
  readonly month: Part;
  /** The day of the month, from 1. */
  readonly day: Part;
  /** The day of the month, from 1. */
  readonly dayofmonth: Part;
  /** The day of the week, from 1 for Sunday to 7 for Saturday. */
  readonly dayofweek: Part;
  /** The day of the week, from 0 for Monday to 6 for Sunday. */
  readonly weekday: Part;
  /** The day of the year, from 1. */
  readonly dayofyear: Part;
  /** The ISO week, from 1 to 53. Week 1 holds the year's first Thursday. */
  readonly weekofyear: Part;
  /** The hour, from 0 to 23. */
  readonly hour: Part;
  /** The minute, from 0 to 59. */
  readonly minute: Part;
  /** The whole seconds, from 0 to 59. */
  readonly second: Part;
  /** The day of the week in three English letters, such as `"Mon"`. */
  readonly dayname: Part<string>;
  /** The month in three English letters, such as `"Jan"`. */
  readonly monthname: Part<string>;
  /** A field of a date, a timestamp or an interval. Seconds are a decimal, with their fraction. */
  readonly datePart: DatePart;
  /** The same as `datePart`. */
  readonly extract: DatePart;
}
