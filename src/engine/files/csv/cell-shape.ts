import { type DataType, isDateTime, isIntegral } from "../../types/data-type.js";

/**
 * The plainest spellings, which an engine's own lax parsers read exactly. A column's shape is the
 * union of those of its cells, and an empty cell has none.
 */
export const SHAPE = {
  other: 1,
  /** `2024-01-31` */
  date: 2,
  /** `2024-01-31 08:30:00`, perhaps with a `T` and with microseconds. */
  localTime: 4,
  /** The same with `Z`, `+00` or `+00:00`. */
  utcTime: 8,
  /** The same with another offset, such as `-08` or `+05:30`. */
  offsetTime: 16,
  /** `true` or `false`, in any letter case. */
  boolean: 32,
  /** A number of more than 15 characters, which a double may not hold. */
  long: 64,
  /** `-12`. A number with n digits after its point has the nth flag above this one. */
  whole: 128,
} as const;

/** The shapes of times that name their zone. */
export const ZONED = SHAPE.utcTime | SHAPE.offsetTime;

const [SHORT_NUMBER, LONGEST_NUMBER] = [15, 24];

/** Whether a column has no shape but those that are allowed. */
export const hasOnly = (shape: number, allowed: number): boolean => (shape & ~allowed) === 0;

/** The shapes of numbers with at most `scale` digits after the point. */
const numbersUpTo = (scale: number): number =>
  (SHAPE.whole << (Math.min(scale, LONGEST_NUMBER - 2) + 1)) - SHAPE.long;

/** The shapes from which such a parser gives exactly the values of a type. Doubles need no proof. */
export function exactShapes(type: DataType): number {
  if (type.kind === "boolean") return SHAPE.boolean;
  if (type.kind === "bigint") return numbersUpTo(0);
  if (isIntegral(type)) return SHAPE.whole;
  if (type.kind === "decimal") return numbersUpTo(type.scale);
  if (type.kind === "date") return SHAPE.date;
  if (!isDateTime(type)) return 0;
  return SHAPE.date | SHAPE.localTime | (type.kind === "timestamp" ? ZONED : 0);
}

const NUMBER = /^-?\d+(?:\.(\d+))?$/;
const TIME =
  /^[1-9]\d{3}-\d\d-\d\d([ T](?!24)\d\d:\d\d:\d\d(?:\.\d{1,6})?(Z|[+-](?:0\d|1[0-5])(?::[0-5]\d)?)?)?$/;
const BOOLEAN = /^(?:true|false)$/i;

export function shapeOf(cell: string | null): number {
  if (!cell) return 0;
  const number = cell.length <= LONGEST_NUMBER && NUMBER.exec(cell);
  if (number) {
    return (
      (SHAPE.whole << (number[1]?.length ?? 0)) | (cell.length > SHORT_NUMBER ? SHAPE.long : 0)
    );
  }
  const time = TIME.exec(cell);
  if (time === null) return BOOLEAN.test(cell) ? SHAPE.boolean : SHAPE.other;
  const [, clock, zone] = time;
  if (zone === undefined) return clock ? SHAPE.localTime : SHAPE.date;
  return /[1-9]/.test(zone) ? SHAPE.offsetTime : SHAPE.utcTime;
}
