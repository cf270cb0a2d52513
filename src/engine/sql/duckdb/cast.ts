import { defined } from "../../errors/defined.js";
import type { CastMode } from "../../plan/expression.js";
import { asDecimal, isAtomic, isInterval, wholeDigits } from "../../types/coercion.js";
import {
  bitsOf,
  type DataType,
  decimalOf,
  type DecimalType,
  isDateTime,
  isFloating,
  sameType,
  types,
} from "../../types/data-type.js";
import { typeName } from "../../types/type-name.js";
import { bind, mapList } from "./binding.js";
import { isDecimalText, parseString } from "./cast-from-string.js";
import { castToString, shortestDigits } from "./cast-to-string.js";
import { fieldOf, packed, unlessNull } from "./nested.js";
import { storageType } from "./storage-type.js";
import { fail } from "./text.js";
import { instantOf, localTimeOf } from "./time-zone.js";

/** A conversion that gives null for a value that does not fit, if it has a `failure` to report. */
interface Attempt {
  readonly sql: string;
  readonly failure?: string;
}

const OUT_OF_RANGE = "NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION";

const native = (value: string, to: DataType): string => `CAST(${value} AS ${storageType(to)})`;
const tryNative = (value: string, to: DataType): string => `TRY_${native(value, to)}`;

/** Spark's ANSI cast, or its try-cast, between types that `canCast` allows. */
export function cast(value: string, from: DataType, to: DataType, mode: CastMode): string {
  if (sameType(from, to)) return value;
  // The value is still evaluated, since it may be a call of raise_error.
  if (from.kind === "null") return native(unlessNull(value, "NULL"), to);
  if (to.kind === "string") return castToString(value, from);
  if (!isAtomic(to)) return castParts(value, from, to, mode);
  const { sql, failure } = attempt(value, from, to);
  if (failure === undefined || mode === "try") return sql;
  return `coalesce(${sql}, ${unlessNull(value, failure)})`;
}

function castParts(value: string, from: DataType, to: DataType, mode: CastMode): string {
  if (from.kind === "array" && to.kind === "array") {
    return mapList(value, (element) => cast(element, from.element, to.element, mode));
  }
  if (from.kind === "struct" && to.kind === "struct") {
    const fields = from.fields.map((field, i) =>
      cast(fieldOf(value, i), field.type, defined(to.fields[i]).type, mode),
    );
    return unlessNull(value, packed(fields));
  }
  if (from.kind !== "map" || to.kind !== "map") return value;
  const values = mapList(`map_values(${value})`, (each) => cast(each, from.value, to.value, mode));
  return bind(
    mapList(`map_keys(${value})`, (key) => cast(key, from.key, to.key, mode)),
    (keys) => `CASE WHEN list_count(${keys}) = len(${keys}) THEN map(${keys}, ${values}) END`,
  );
}

function attempt(value: string, from: DataType, to: DataType): Attempt {
  const refuse = (errorClass: string, why: string): string => {
    const mark = from.kind === "string" ? '"' : "";
    const advice = `${mark} ${why} ${typeName(to)}. Use tryCast to get null for such values.`;
    return fail(errorClass, `The value ${mark}`, { sql: castToString(value, from) }, advice);
  };
  const malformed = (errorClass = "CAST_INVALID_INPUT"): string =>
    refuse(errorClass, "cannot be read as");
  const overflow = (): string =>
    refuse(to.kind === "decimal" ? OUT_OF_RANGE : "CAST_OVERFLOW", "is out of range for");

  if (from.kind === "string") {
    if (to.kind === "binary") return { sql: `encode(${value})` };
    const failure =
      to.kind === "decimal"
        ? `if(${isDecimalText(value)}, ${overflow()}, ${malformed()})`
        : malformed(isInterval(to) ? "INVALID_INTERVAL_FORMAT" : undefined);
    return { sql: parseString(value, to), failure };
  }
  if (isDateTime(from) && isDateTime(to)) {
    const local = from.kind === "timestamp" ? localTimeOf(value) : value;
    const isZoned = to.kind === "timestamp";
    return { sql: isZoned ? instantOf(native(local, types.timestampNtz)) : native(local, to) };
  }
  if (to.kind === "boolean") return { sql: `(${value} != 0)` };

  const { sql, total } = convertNumber(value, from, to);
  if (total) return { sql };
  if (!isFloating(from)) return { sql, failure: overflow() };
  // Spark turns NaN and the infinities into null decimals, even in ANSI mode.
  const notFinite = { decimal: "NULL", timestamp: malformed() }[to.kind as string];
  const failure = notFinite ? `if(isfinite(${value}), ${overflow()}, ${notFinite})` : overflow();
  return { sql, failure };
}

/** A conversion among numbers, which is `total` if every value fits. */
interface Converted {
  readonly sql: string;
  readonly total: boolean;
}

const SECONDS = decimalOf(19, 6);
const countsMicros = (type: DataType): boolean =>
  type.kind === "timestamp" || type.kind === "dayTimeInterval";

/** Timestamps and intervals count as numbers here: of seconds, or of months. */
function convertNumber(value: string, from: DataType, to: DataType): Converted {
  if (from.kind === "boolean") return convertNumber(native(value, types.byte), types.byte, to);
  if (from.kind === "yearMonthInterval") return convertNumber(value, types.integer, to);
  if (countsMicros(from)) {
    const micros = from.kind === "timestamp" ? `epoch_us(${value})` : value;
    if (isFloating(to)) return convertNumber(`(${micros} / 1e6)`, types.double, to);
    const seconds = native(`${native(micros, decimalOf(19, 0))} * 0.000001`, SECONDS);
    const floors = from.kind === "timestamp" && to.kind !== "decimal";
    return floors
      ? convertNumber(`floor(${seconds})`, decimalOf(19, 0), to)
      : convertNumber(seconds, SECONDS, to);
  }
  if (countsMicros(to)) return { sql: fromSeconds(value, from, to), total: false };
  if (to.kind === "yearMonthInterval") return { sql: tryNative(value, to), total: false };
  if (isFloating(to)) return { sql: toFloating(value, from, to), total: true };
  if (to.kind === "decimal") return toDecimal(value, from, to);
  if (from.kind === "decimal") return { sql: tryNative(`trunc(${value})`, to), total: false };
  if (isFloating(from)) return { sql: truncated(native(value, types.double), to), total: false };
  const total = defined(bitsOf(from)) <= defined(bitsOf(to));
  return { sql: (total ? native : tryNative)(value, to), total };
}

/** Java compares with the greatest long as a double, so 2^63 passes for it. */
function truncated(double: string, to: DataType): string {
  const whole = tryNative(`trunc(${double})`, to);
  if (bitsOf(to) !== 64) return whole;
  return `if(${double} = pow(2, 63), 9223372036854775807, ${whole})`;
}

function fromSeconds(value: string, from: DataType, to: DataType): string {
  let micros: string;
  if (isFloating(from)) micros = truncated(`(${native(value, types.double)} * 1e6)`, types.long);
  else {
    const scale = to.kind === "timestamp" ? asDecimal(from).scale : 0;
    const cut = scale > SECONDS.scale ? `trunc(${value}, ${SECONDS.scale})` : value;
    micros = tryNative(`${tryNative(cut, SECONDS)} * 1000000`, types.long);
  }
  return to.kind === "timestamp" ? bind(micros, (it) => `TRY(make_timestamptz(${it}))`) : micros;
}

function toFloating(value: string, from: DataType, to: DataType): string {
  // DuckDB divides by a power of ten, which rounds twice unless both numbers are exact.
  if (from.kind === "decimal" && from.precision > (to.kind === "float" ? 7 : 15)) {
    return native(native(value, types.string), to);
  }
  if (from.kind !== "double" || to.kind !== "float") return native(value, to);
  return `coalesce(${tryNative(value, to)}, ${native(`${value} * CAST('inf' AS DOUBLE)`, to)})`;
}

function toDecimal(value: string, from: DataType, to: DecimalType): Converted {
  if (isFloating(from)) {
    // Spark rounds the digits that a double prints as, and not its binary value.
    const digits = shortestDigits(native(value, types.double));
    return { sql: bind(digits, (text) => parseString(text, to)), total: false };
  }
  const source = asDecimal(from);
  const total = wholeDigits(source) + (source.scale > to.scale ? 1 : 0) <= wholeDigits(to);
  if (total) return { sql: native(value, to), total };
  // Rounded first, since DuckDB can miss an overflow that its own rounding causes.
  const rounded = source.scale > to.scale ? `round(${value}, ${to.scale})` : value;
  return { sql: tryNative(rounded, to), total };
}
