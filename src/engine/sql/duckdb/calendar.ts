// Arithmetic on dates and times. A "local" time is one with no zone: DuckDB's TIMESTAMP.
import type { DataType } from "../../types/data-type.js";
import { MICROS_PER } from "../../types/interval.js";
import { bindAll } from "./binding.js";
import { instantOf, localTimeOf, onLocalTime } from "./time-zone.js";

const DAY = MICROS_PER.days;

/** What the session's clocks show for a timestamp. Other types have no zone, and stay. */
export const localOf = (value: string, type: DataType): string =>
  type.kind === "timestamp" ? localTimeOf(value) : value;

const laterBy = (local: string, micros: string): string =>
  `make_timestamp(epoch_us(${local}) + ${micros})`;

/** So much elapsed time later, whatever the clocks do meanwhile. */
export const plusElapsed = (value: string, type: DataType, micros: string): string =>
  type.kind === "timestamp"
    ? `make_timestamptz(epoch_us(${value}) + ${micros})`
    : laterBy(value, micros);

/** Whole days move the calendar, however long they last, and the rest is elapsed time. */
export function plusMicros(value: string, type: DataType, micros: string): string {
  if (type.kind !== "timestamp") return laterBy(value, micros);
  const moved = onLocalTime(value, (local) => laterBy(local, `${micros} // ${DAY} * ${DAY}`));
  return plusElapsed(moved, type, `${micros} % ${DAY}`);
}

/** A day that the new month lacks becomes its last. */
export function plusMonths(value: string, type: DataType, months: string): string {
  const change = (local: string): string => `(${local} + to_months(CAST(${months} AS INTEGER)))`;
  return type.kind === "timestamp" ? onLocalTime(value, change) : change(value);
}

export const microsBetween = (start: string, end: string): string =>
  `(epoch_us(${end}) - epoch_us(${start}))`;

const monthNumber = (local: string): string => `(year(${local}) * 12 + month(${local}))`;
const timeOfDay = (local: string): string => `CAST(${local} AS TIME)`;

/** The whole months between two local times, as Java counts them. */
export function wholeMonthsBetween(start: string, end: string): string {
  return bindAll({ from: start, to: end }, ({ from, to }) => {
    const [first, last] = [`CAST(${from} AS DATE)`, `CAST(${to} AS DATE)`];
    const lastWholeDay =
      `CASE WHEN ${last} > ${first} AND ${timeOfDay(to)} < ${timeOfDay(from)} THEN ${last} - 1 ` +
      `WHEN ${last} < ${first} AND ${timeOfDay(to)} > ${timeOfDay(from)} THEN ${last} + 1 ` +
      `ELSE ${last} END`;
    const position = (date: string): string => `(${monthNumber(date)} * 32 + day(${date}))`;
    return `(${position(lastWholeDay)} - ${position(first)}) // 32`;
  });
}

/**
 * The months between two instants, where what is left over counts in months of 31 days. Nothing is
 * left over between the same days of two months, or between their last days.
 */
export function monthsBetween(start: string, end: string): string {
  const midnightOf = (local: string): string => instantOf(`date_trunc('day', ${local})`);
  return bindAll({ from: localTimeOf(start), to: localTimeOf(end) }, ({ from, to }) => {
    const isLast = (local: string): string => `day(${local}) = day(last_day(${local}))`;
    const seconds = (instant: string, local: string): string =>
      `(day(${local}) * 86400 + ${microsBetween(midnightOf(local), instant)} // 1000000)`;
    const rest = `(${seconds(end, to)} - ${seconds(start, from)}) / ${31 * 86_400}`;
    const isWhole = `day(${from}) = day(${to}) OR ${isLast(from)} AND ${isLast(to)}`;
    return `${monthNumber(to)} - ${monthNumber(from)} + if(${isWhole}, 0, ${rest})`;
  });
}
