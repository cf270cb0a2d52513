import type { DayTimeInterval, YearMonthInterval } from "../../engine/types/interval.js";
import type { Problem } from "../rows/problem.js";
import type { Typed, Untyped, ValueOf } from "./typed.js";
import type { Families, FamilyOf, Numeric } from "./values.js";

/** A length of time, or a number of months. */
export type Interval = DayTimeInterval | YearMonthInterval;

/**
 * `IfNumeric`, or `IfTemporal` for a date or an interval. Like `ByNumeric` it tests by
 * intersection, which the compiler settles at once for a generic number.
 */
export type ByTemporal<V, IfNumeric, IfTemporal> = [V & object] extends [never]
  ? IfNumeric
  : IfTemporal;

/** The rest of a table by family. Unlike a condition, a look-up works on a generic date. */
type NoOperands = Record<Exclude<keyof Families, "date" | `${string}Interval`>, never>;

type Operand<V, Why extends string> = V | Typed<V | null> | Untyped | Problem<Why>;

type SameKind = "Intervals of days and intervals of months do not mix.";

/** A plain number is refused: Spark adds it to a date as days, but not to a timestamp. */
interface Addends extends NoOperands {
  date: Operand<Interval, "Add an interval to a date or a timestamp. For days, use f.dateAdd().">;
  dayTimeInterval: Operand<DayTimeInterval | Date, `Add an interval or a date. ${SameKind}`>;
  yearMonthInterval: Operand<YearMonthInterval | Date, `Add an interval or a date. ${SameKind}`>;
}

interface Subtrahends extends NoOperands {
  date: Operand<Interval | Date, "Subtract an interval or a date. For days, use f.dateSub().">;
  dayTimeInterval: Operand<DayTimeInterval, `Subtract an interval. ${SameKind}`>;
  yearMonthInterval: Operand<YearMonthInterval, `Subtract an interval. ${SameKind}`>;
}

/** What can be added to a date or an interval. */
export type Addend<V> = Addends[FamilyOf<V>];

/** What can be subtracted from a date or an interval. */
export type Subtrahend<V> = Subtrahends[FamilyOf<V>];

/** What an interval can be multiplied or divided by. */
export type Factor =
  | bigint
  | Operand<number, "An interval is multiplied and divided by numbers.">
  | Typed<Numeric | null>;

/** A sum is a date if either side is one. */
export type TemporalSum<V, O> = Date extends ValueOf<O> ? Date : V & {};

/** Two dates differ by an interval. */
export type TemporalDifference<V, O> = Date extends ValueOf<O> ? DayTimeInterval : V & {};
