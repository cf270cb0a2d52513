import { type DataType, types } from "../types/data-type.js";

/** What a cell looks like. Each is a bit, so that a column is the union of its cells. */
export const LOOKS = {
  integer: 1,
  long: 2,
  hugeInteger: 4,
  fraction: 8,
  boolean: 16,
  date: 32,
  timestamp: 64,
  text: 128,
} as const;

/** Each type with the looks that it can hold, narrowest first. */
const CANDIDATES: readonly (readonly [DataType, number])[] = [
  [types.integer, LOOKS.integer],
  [types.long, LOOKS.integer | LOOKS.long],
  // Whole numbers past 64 bits are identifiers more often than amounts, and a double cuts them.
  [types.string, LOOKS.integer | LOOKS.long | LOOKS.hugeInteger],
  [types.double, LOOKS.integer | LOOKS.long | LOOKS.hugeInteger | LOOKS.fraction],
  [types.boolean, LOOKS.boolean],
  [types.date, LOOKS.date],
  [types.timestamp, LOOKS.date | LOOKS.timestamp],
];

// A leading zero marks a code, such as a postal code, and not a number.
const WHOLE = "(0|[1-9][0-9]*)";
const FRACTION = `[+-]?((${WHOLE}([.][0-9]*)?|[.][0-9]+)([eE][+-]?[0-9]+)?|Inf|Infinity)|NaN`;
const DATE = "[0-9]{4}-[0-9]{2}-[0-9]{2}";
const HOURS = "([01][0-9]|2[0-3])";
const TIME = `${HOURS}(:[0-5][0-9]){2}([.][0-9]{1,9})?(Z|[+-]${HOURS}(:?[0-5][0-9])?)?`;

/** A cell, in one engine's SQL. */
export interface CellSql {
  readonly text: string;
  readonly isNull: string;
  /** Its length, in bytes or in characters. */
  readonly length: string;
  /** Whether all of it matches a pattern, which holds no quote or backslash. */
  readonly matches: (pattern: string) => string;
}

/** SQL that gives a cell's look. A column's is the `bit_or` of those. */
export function looksSql(cell: CellSql): string {
  const matches = (pattern: string): string => cell.matches(` *(${pattern}) *`);
  const fits = (type: string): string => `TRY_CAST(trim(${cell.text}) AS ${type}) IS NOT NULL`;
  return `CASE
    WHEN ${cell.isNull} THEN 0
    WHEN ${matches(`[+-]?${WHOLE}`)} THEN CASE
      WHEN ${cell.length} < 10 THEN ${LOOKS.integer}
      WHEN ${fits("INTEGER")} THEN ${LOOKS.integer}
      WHEN ${fits("BIGINT")} THEN ${LOOKS.long}
      ELSE ${LOOKS.hugeInteger} END
    WHEN ${matches(FRACTION)} THEN ${LOOKS.fraction}
    WHEN ${matches("(?i)true|false")} THEN ${LOOKS.boolean}
    WHEN ${matches(DATE)} AND ${fits("DATE")} THEN ${LOOKS.date}
    WHEN ${matches(`${DATE}[T ]${TIME}`)} AND ${fits("TIMESTAMP")} THEN ${LOOKS.timestamp}
    ELSE ${LOOKS.text} END`;
}

/** The narrowest type that holds cells with these looks. */
export function typeOfLooks(looks: number): DataType {
  const fitting = CANDIDATES.find(([, held]) => looks !== 0 && (looks & ~held) === 0);
  return fitting?.[0] ?? types.string;
}
