import { type DataType, types } from "../../types/data-type.js";
import type { DecimalSeparator } from "./cell-options.js";
import { DATES, ISO_DATE, ISO_TIME, TIME } from "./date-spellings.js";
import {
  EXPONENT,
  grouped,
  narrowed,
  narrowedSql,
  WIDE_NUMBER,
  withoutSql,
} from "./number-spellings.js";
import { anyCase, cellRegex, either, padded, type SpellingSql } from "./spelling-sql.js";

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
  /** A number that a cast cannot read as it stands. */
  oddNumber: 1 << 8,
  /** A number that is unlike a telephone number, an address or a list of codes. */
  amount: 1 << 9,
  /** A number only if the decimal separator is a point: `1.5` or `1,234,567`. */
  point: 1 << 10,
  /** A number only if it is a comma: `1,5` or `1.234.567`. */
  comma: 1 << 11,
  /** Such a number that is unlike a list: `1,05` or `1.234,5`. */
  firmComma: 1 << 12,
  /** `1.234`, a fraction or a whole number. */
  pointOrGroup: 1 << 13,
  /** `1,234`. */
  commaOrGroup: 1 << 14,
  /** A date or a timestamp that a cast cannot read as it stands. */
  oddTime: 1 << 15,
  dayFirst: 1 << 16,
  monthFirst: 1 << 17,
  /** `01/02/2024`. */
  eitherOrder: 1 << 18,
  /** `01/01/2024`. */
  symmetric: 1 << 19,
  /** It fits `dateFormat` or `timestampFormat`. Only an engine can tell. */
  formatted: 1 << 20,
} as const;

const { integer, long, hugeInteger, fraction, oddNumber, amount, point, comma, firmComma } = LOOKS;

/** Each type with the looks that it can hold, narrowest first. */
const CANDIDATES: readonly (readonly [DataType, number])[] = [
  [types.integer, integer],
  [types.long, integer | long],
  // Whole numbers past 64 bits are identifiers more often than amounts, and a double cuts them.
  [types.string, integer | long | hugeInteger],
  [types.double, integer | long | hugeInteger | fraction],
  [types.boolean, LOOKS.boolean],
  [types.date, LOOKS.date],
  [types.timestamp, LOOKS.date | LOOKS.timestamp],
];

/** A pattern and the look of its cells. In that look, `integer` stands for any size. */
type Spelling = readonly [pattern: string, look: number];

// A leading zero marks a code, such as a postal code, and not a number.
const WHOLE = "(?:0|[1-9][0-9]*)";
const signed = (...patterns: string[]): string => `[+-]?${either(...patterns)}`;
const withFraction = (mark: string): string =>
  `(?:${WHOLE}${mark}[0-9]*|${mark}[0-9]+)(?:${EXPONENT})?`;

// In each list the first match counts, and the commonest spellings come first.
const PLAIN_NUMBERS: readonly Spelling[] = [
  [signed(WHOLE), integer | amount],
  [signed(`${WHOLE}[.](?:[0-9]{1,2}|[0-9]{4,})`), fraction | amount | point],
  [signed(grouped(".", "")), LOOKS.pointOrGroup | amount],
  [signed(withFraction("[.]")), fraction | amount | point],
  [either(signed(WHOLE + EXPONENT, "[Ii]nf", "Infinity"), "NaN", "nan"), fraction | amount],
];

const PLAIN_OTHERS: readonly Spelling[] = [
  [ISO_DATE, LOOKS.date],
  [ISO_DATE + ISO_TIME, LOOKS.timestamp],
  [anyCase("true|false"), LOOKS.boolean],
];

const ODD_NUMBERS: readonly Spelling[] = [
  [signed(grouped(",", "")), LOOKS.commaOrGroup | amount],
  [
    signed(`${grouped(". '")},[0-9]+`, `${WHOLE},0[0-9]+`, `${WHOLE},[0-9]+${EXPONENT}`),
    fraction | amount | comma | firmComma,
  ],
  [signed(`${WHOLE},[0-9]+`), fraction | amount | comma],
  [signed(`${grouped(", '")}[.][0-9]+`), fraction | amount | point],
  ["[1-9][0-9]{2}(?: [0-9]{3})+", integer],
  ["[1-9][0-9]{2}(?:,[0-9]{3})+", integer | point],
  ["[1-9][0-9]{0,2}(?:[.][0-2][0-9]{2}){3}", integer | comma],
  [signed(grouped(" '")), integer | amount],
  [signed(grouped(",")), integer | amount | point],
  [signed(grouped(".")), integer | amount | comma],
];

const ODD_DATES: readonly Spelling[] = [
  [DATES.symmetric, LOOKS.symmetric],
  [DATES.eitherOrder, LOOKS.eitherOrder],
  [DATES.dayFirst, LOOKS.dayFirst],
  [DATES.monthFirst, LOOKS.monthFirst],
  [DATES.evident, 0],
];

const marked = (spellings: readonly Spelling[], mark: number): Spelling[] =>
  spellings.map(([pattern, look]) => [pattern, look | mark]);

const AS_WRITTEN: readonly Spelling[] = [
  ...PLAIN_NUMBERS,
  ...PLAIN_OTHERS,
  ...marked(ODD_NUMBERS, oddNumber),
  ...marked(ODD_DATES, LOOKS.oddTime).flatMap(([pattern, look]): Spelling[] => [
    [pattern, look | LOOKS.date],
    [pattern + TIME, look | LOOKS.timestamp],
  ]),
];
const ONCE_NARROWED = marked([...PLAIN_NUMBERS, ...ODD_NUMBERS], oddNumber);

const compiled = (spellings: readonly Spelling[]): { regex: RegExp; look: number }[] =>
  spellings.map(([pattern, look]) => ({ regex: cellRegex(pattern), look }));
const [asWritten, onceNarrowed] = [compiled(AS_WRITTEN), compiled(ONCE_NARROWED)];
const wideNumber = new RegExp(`^${WIDE_NUMBER}$`);

/** The look of a cell that is not null. It is what `looksSql` gives in an engine. */
export function lookOf(cell: string): number {
  let found = asWritten.find(({ regex }) => regex.test(cell));
  const text = found ? cell : narrowed(cell);
  if (!found && wideNumber.test(cell)) found = onceNarrowed.find(({ regex }) => regex.test(text));
  const look = found?.look ?? LOOKS.text;
  if ((look & integer) === 0 || text.length < 10) return look;
  const value = BigInt(text.replaceAll(/[., ']/g, ""));
  const fits = (bits: number): boolean => BigInt.asIntN(bits, value) === value;
  return (look ^ integer) | (fits(32) ? integer : fits(64) ? long : hugeInteger);
}

/** A cell, in one engine's SQL. */
export interface CellSql extends Pick<SpellingSql, "matches"> {
  readonly text: string;
  readonly isNull: string;
  /** Its length, in bytes or in characters. */
  readonly length: string;
}

/** SQL that gives a cell's look. A column's is the `bit_or` of those. */
export function looksSql(cell: CellSql): string {
  const sized = (text: string, look: number): string => {
    const digits = look & oddNumber ? withoutSql(text, "., '") : `trim(${text})`;
    const fits = (type: string): string => `TRY_CAST(${digits} AS ${type}) IS NOT NULL`;
    return `CASE WHEN ${cell.length} < 10 THEN ${look} WHEN ${fits("INTEGER")} THEN ${look}
      WHEN ${fits("BIGINT")} THEN ${(look ^ integer) | long}
      ELSE ${(look ^ integer) | hugeInteger} END`;
  };
  const cases = (text: string, spellings: readonly Spelling[]): string =>
    spellings
      .map(([pattern, look]) => {
        const result = look & integer ? sized(text, look) : look;
        return `WHEN ${cell.matches(padded(pattern), text)} THEN ${result}`;
      })
      .join("\n");
  return `CASE WHEN ${cell.isNull} THEN 0 ${cases(cell.text, AS_WRITTEN)}
    WHEN ${cell.matches(WIDE_NUMBER, cell.text)}
    THEN CASE ${cases(narrowedSql(cell.text), ONCE_NARROWED)} ELSE ${LOOKS.text} END
    ELSE ${LOOKS.text} END`;
}

/** The narrowest type that holds cells with these looks, once they are spelt plainly. */
export function narrowestType(looks: number, decimal: DecimalSeparator): DataType {
  const [fractional, whole] =
    decimal === "."
      ? [LOOKS.pointOrGroup, LOOKS.commaOrGroup]
      : [LOOKS.commaOrGroup, LOOKS.pointOrGroup];
  const kinds =
    (looks & (oddNumber - 1)) | (looks & fractional ? fraction : 0) | (looks & whole ? integer : 0);
  const fitting = CANDIDATES.find(([, held]) => kinds !== 0 && (kinds & ~held) === 0);
  return fitting?.[0] ?? types.string;
}
