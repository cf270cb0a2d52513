import * as Effect from "effect/Effect";
import type { TypedsetError } from "../../../errors/errors.js";
import { type DataType, types } from "../../../types/data-type.js";
import { type CellRules, valueText } from "./csv-cells.js";
import type { FileHost } from "./file-host.js";
import { queryNumbers } from "./query-numbers.js";
import { type Scan, scanColumn, scanSql } from "./scan.js";

const SAMPLE_ROWS = 100;

/** What a cell looks like. Each is a bit, so that a column is the union of its cells. */
const LOOKS = {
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

function looksSql(cell: string, rules: CellRules): string {
  const matches = (pattern: string): string => `regexp_full_match(${cell}, ' *(${pattern}) *')`;
  const fits = (type: string): string => `TRY_CAST(trim(${cell}) AS ${type}) IS NOT NULL`;
  return `CASE
    WHEN ${valueText(cell, rules)} IS NULL THEN 0
    WHEN ${matches(`[+-]?${WHOLE}`)} THEN CASE
      WHEN strlen(${cell}) < 10 THEN ${LOOKS.integer}
      WHEN ${fits("INTEGER")} THEN ${LOOKS.integer}
      WHEN ${fits("BIGINT")} THEN ${LOOKS.long}
      ELSE ${LOOKS.hugeInteger} END
    WHEN ${matches(FRACTION)} THEN ${LOOKS.fraction}
    WHEN ${matches("(?i)true|false")} THEN ${LOOKS.boolean}
    WHEN ${matches(DATE)} AND ${fits("DATE")} THEN ${LOOKS.date}
    WHEN ${matches(`${DATE}[T ]${TIME}`)} AND ${fits("TIMESTAMP")} THEN ${LOOKS.timestamp}
    ELSE ${LOOKS.text} END`;
}

function typeOf(looks: number): DataType {
  const fitting = CANDIDATES.find(([, held]) => looks !== 0 && (looks & ~held) === 0);
  return fitting?.[0] ?? types.string;
}

/** The narrowest type that holds every cell of each column, in the whole file. */
export function inferTypes(
  scan: Scan,
  width: number,
  rules: CellRules,
  host: FileHost,
): Effect.Effect<readonly DataType[], TypedsetError> {
  const all = Array.from({ length: width }, (_, index) => index);
  const source = scanSql(scan, new Array<string>(width).fill("VARCHAR"));
  const survey = (from: string, indexes: number[]): Effect.Effect<number[], TypedsetError> => {
    // The cells are stacked into one column, since planning the test for each of many is slow.
    const cells = `unnest([${indexes.map(scanColumn).join(", ")}]) AS cell`;
    const stacked = `SELECT unnest([${indexes.join(", ")}]) AS i, ${cells} FROM ${from}`;
    const union = `bit_or(${looksSql("cell", rules)})::DOUBLE`;
    return queryNumbers(host, `SELECT ${union} FROM (${stacked}) GROUP BY i ORDER BY i`);
  };
  return Effect.gen(function* () {
    const looks = yield* survey(`(FROM ${source} LIMIT ${SAMPLE_ROWS})`, all);
    // Text fails every pattern, so it costs the most, and no later cell can change its type.
    const undecided = all.filter((index) => (looks[index] ?? 0) < LOOKS.text);
    const rest = undecided.length > 0 ? yield* survey(source, undecided) : [];
    undecided.forEach((index, i) => (looks[index] = rest[i] ?? 0));
    return looks.map(typeOf);
  });
}
