import { type CellSettings, formatsOf } from "../../../../files/csv/cell-options.js";
import { exactShapes, hasOnly, SHAPE, ZONED } from "../../../../files/csv/cell-shape.js";
import type { Reading } from "../../../../files/csv/csv-readings.js";
import { isReadAsDouble } from "../../../../files/csv/csv-values.js";
import {
  AMBIGUOUS_NUMBER,
  narrowedSql,
  plainNumberSql,
} from "../../../../files/csv/number-spellings.js";
import { bind } from "../../../../sql/duckdb/binding.js";
import { parseString } from "../../../../sql/duckdb/cast-from-string.js";
import { storageType } from "../../../../sql/duckdb/storage-type.js";
import { quote } from "../../../../sql/duckdb/text.js";
import { attempt, matches, onlyIf } from "../../../../sql/duckdb/text-patterns.js";
import { instantOf, utcInstantOf } from "../../../../sql/duckdb/time-zone.js";
import {
  type DataType,
  type DecimalType,
  decimalOf,
  MAX_DECIMAL_PRECISION,
  isDateTime,
  isIntegral,
  isNumeric,
  types,
} from "../../../../types/data-type.js";
import { spellingSql, timeOf } from "./csv-times.js";
import { scanColumn } from "../scan.js";

/** How one column is read: the type that the scan parses, and the SQL that finishes the job. */
export interface CellReader {
  readonly type: DataType;
  readonly scanType: string;
  readonly sql: string;
  /** Set if it refuses some cells: the test for those, over a scan of text. */
  readonly isBad?: string;
}

/** What decides how the cells of a file are read. */
export interface CellRules extends CellSettings {
  readonly falseNumbers: boolean;
  readonly quotedEmptyCells: boolean;
  /** Whether a cell that is refused gives null, and not an error. */
  readonly lenient: boolean;
}

/** Fails in the words of DuckDB's reader, so that one diagnosis serves both. */
const REFUSE = "error('CSV Error: a cell does not hold what its column needs')";

const nullIfAmong = (sql: string, texts: readonly string[]): string =>
  texts.length === 0
    ? sql
    : `(CASE WHEN ${sql} NOT IN (${texts.map(quote).join(", ")}) THEN ${sql} END)`;

/** Whether a cell is not null in a column of any type but string, where `""` is null too. */
export const hasValue = (cell: string, { nullValues }: CellSettings): string =>
  `${cell} NOT IN (${["", ...nullValues].map(quote).join(", ")})`;

const ifValue = (cell: string, rules: CellRules, sql: string): string =>
  `(${onlyIf(hasValue(cell, rules), sql)})`;

const fromText = (type: DataType, sql: string): CellReader => ({ type, scanType: "VARCHAR", sql });

/** The scan parses a number faster than a cast does, but knows only one spelling of null. */
const scanCanParse = (rules: CellRules): boolean =>
  rules.nullValues.length === 0 && !rules.quotedEmptyCells && !rules.lenient;

/** The reader that gives `value`, and refuses the cells of which that is null. */
function guarded(cell: string, type: DataType, value: string, rules: CellRules): CellReader {
  const isBad = ifValue(cell, rules, `(${value}) IS NULL`);
  if (rules.lenient) return { ...fromText(type, ifValue(cell, rules, value)), isBad };
  // No type but string reads an empty text, so good cells need not be tested for being null.
  const sql =
    rules.nullValues.length === 0
      ? `coalesce(${value}, ${ifValue(cell, rules, REFUSE)})`
      : ifValue(cell, rules, `coalesce(${value}, ${REFUSE})`);
  return { ...fromText(type, sql), isBad };
}

/**
 * Reads a column that a schema declares, from a double or from text. DuckDB's other parsers are
 * not safe on unknown text: they round 1.5 to an integer, and take 24-01-31 for the year 24.
 */
export function declaredReader(index: number, reading: Reading, rules: CellRules): CellReader {
  const cell = scanColumn(index);
  const { type } = reading;
  if (type.kind === "string") return fromText(type, nullIfAmong(cell, rules.nullValues));
  if (type.kind === "boolean") return guarded(cell, type, booleanOf(cell), rules);
  if (isDateTime(type)) return guarded(cell, type, timeOf(cell, reading, rules), rules);
  if (isNumeric(type)) return declaredNumber(cell, reading, rules);
  return fromText(types.string, ifValue(cell, rules, cell));
}

/**
 * Leaves a declared column to the scan's own parser, if the shape of its cells proves that exact.
 * The scan fails on a day that does not exist or a number that does not fit, as `isBad` does.
 */
export function quickReader(
  index: number,
  { type, decimal, doubt }: Reading,
  shape: number,
  rules: CellRules,
): CellReader | undefined {
  const exact = exactShapes(type);
  if (exact === 0 || !hasOnly(shape, exact) || doubt !== 0 || !scanCanParse(rules))
    return undefined;
  if (isDateTime(type) && formatsOf(rules).length > 0) return undefined;
  if (type.kind === "decimal" && decimal !== ".") return undefined;
  const cell = scanColumn(index);
  if (type.kind === "timestamp") {
    // The scan's parser of instants takes the second of a time that occurs twice, and a day that
    // does not exist for null.
    const scanType = storageType(types.timestampNtz);
    if ((shape & ZONED) === 0) return { type, scanType, sql: `(${instantOf(cell)})` };
    if (shape === SHAPE.utcTime) return { type, scanType, sql: utcInstantOf(cell) };
    return hasOnly(shape, ZONED) ? guarded(cell, type, attempt(cell, type), rules) : undefined;
  }
  // The schema's check says best what is wrong with a number that is too large for its column.
  const parsed = isIntegral(type) && type.kind !== "bigint" ? types.long : type;
  return { type: parsed, scanType: storageType(parsed), sql: cell };
}

/** DuckDB's cast knows the same words as Spark's, but takes no spaces around them. */
const booleanOf = (cell: string): string =>
  `coalesce(TRY_CAST(${cell} AS BOOLEAN), ${parseString(cell, types.boolean)})`;

/** The decimal that a text spells, or null if it would have to be rounded. */
function decimalFrom(text: string, type: DecimalType): string {
  const wide = decimalOf(
    MAX_DECIMAL_PRECISION,
    MAX_DECIMAL_PRECISION - type.precision + type.scale,
  );
  const exact = bind(parseString(text, type), (value) =>
    onlyIf(`${attempt(value, wide)} = ${parseString(text, wide)}`, value),
  );
  const isShort = matches(text, `-?\\d+(?:\\.\\d{0,${type.scale}}0*)?`);
  return `CASE WHEN ${isShort} THEN ${attempt(text, type)} ELSE ${exact} END`;
}

function declaredNumber(cell: string, reading: Reading, rules: CellRules): CellReader {
  const { type, decimal, doubt } = reading;
  const respelt = reading.respelt || doubt !== 0;
  let text = respelt ? plainNumberSql(cell, decimal, spellingSql) : cell;
  if (doubt !== 0) {
    text = onlyIf(`NOT ${spellingSql.matches(AMBIGUOUS_NUMBER, narrowedSql(cell))}`, text);
  }
  if (!isReadAsDouble(type)) {
    const read = (sql: string): string =>
      type.kind === "decimal" ? decimalFrom(sql, type) : parseString(sql, type);
    return guarded(cell, type, respelt ? bind(text, read) : read(text), rules);
  }
  const isLax = rules.falseNumbers && !respelt;
  const double = `TRY_CAST(${isLax ? `regexp_replace(${cell}, '_|[+]-', '?')` : text} AS DOUBLE)`;
  // Past this, a double may be another number than the one in the file.
  const exact = (sql: string): string =>
    type.kind === "long" ? onlyIf(`abs(${sql}) <= ${Number.MAX_SAFE_INTEGER}`, sql) : sql;
  const value = respelt && type.kind === "long" ? bind(double, exact) : exact(double);
  const reader = guarded(cell, types.double, value, rules);
  if (respelt || isLax || !scanCanParse(rules)) return reader;
  const inexact = `abs(${cell}) > ${Number.MAX_SAFE_INTEGER}`;
  const sql = type.kind === "long" ? `if(${inexact}, ${REFUSE}, ${cell})` : cell;
  return { ...reader, scanType: "DOUBLE", sql };
}

/** Reads a column in which inference has seen every cell fit the type. */
export function inferredReader(index: number, reading: Reading, rules: CellRules): CellReader {
  const cell = scanColumn(index);
  const { type, respelt, decimal } = reading;
  if (!isNumeric(type)) return declaredReader(index, reading, rules);
  if (!respelt && scanCanParse(rules)) {
    return { type, scanType: storageType(type), sql: cell };
  }
  const text = respelt ? plainNumberSql(cell, decimal, spellingSql) : cell;
  return fromText(type, ifValue(cell, rules, `CAST(trim(${text}) AS ${storageType(type)})`));
}
