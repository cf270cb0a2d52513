import {
  arrayOf,
  bitsOf,
  type DataType,
  decimalOf,
  type DecimalType,
  type Field,
  innerTypes,
  isDateTime,
  isFloating,
  isIntegral,
  isNumeric,
  mapOf,
  MAX_DECIMAL_PRECISION,
  structOf,
  type StructType,
  types,
} from "./data-type.js";

/** The type that values of all these types convert to under Spark's ANSI rules, if there is one. */
export function commonType(all: readonly DataType[]): DataType | undefined {
  return all.reduce<DataType | undefined>((a, b) => a && widerType(a, b), types.null);
}

export const isInterval = (type: DataType): boolean =>
  type.kind === "dayTimeInterval" || type.kind === "yearMonthInterval";

/** Whether a type has no parts. */
export const isAtomic = (type: DataType): boolean =>
  type.kind !== "vector" && type.kind !== "struct" && innerTypes(type).length === 0;

const integralDigits: Record<number, number> = { 8: 3, 16: 5, 32: 10 };

/** The decimal type that Spark gives to a decimal or a whole-number type. */
export const asDecimal = (type: DataType): DecimalType =>
  type.kind === "decimal" ? type : decimalOf(integralDigits[bitsOf(type) ?? 64] ?? 20, 0);

/** The digits before the point. */
export const wholeDigits = (type: DecimalType): number => type.precision - type.scale;

function widerType(a: DataType, b: DataType): DataType | undefined {
  if (a.kind === "null") return b;
  if (b.kind === "null") return a;
  if (isNumeric(a) && isNumeric(b)) return widerNumber(a, b);
  if (a.kind === "array" && b.kind === "array") {
    const element = widerType(a.element, b.element);
    return element && arrayOf(element, a.containsNull || b.containsNull);
  }
  if (a.kind === "map" && b.kind === "map") {
    const [key, value] = [widerType(a.key, b.key), widerType(a.value, b.value)];
    // Spark refuses to parse keys, since that could make them null.
    if ((a.key.kind === "string") !== (b.key.kind === "string")) return undefined;
    return key && value && mapOf(key, value, a.valueContainsNull || b.valueContainsNull);
  }
  if (a.kind === "struct" && b.kind === "struct") return widerStruct(a, b);
  if (a.kind === "vector" && b.kind === "vector") return a.size === b.size ? a : { kind: "vector" };
  if (a.kind === b.kind) return a;
  if (isDateTime(a) && isDateTime(b)) {
    return a.kind === "timestamp" || b.kind === "timestamp" ? types.timestamp : types.timestampNtz;
  }
  if (a.kind === "string") return parsedBeside(b);
  return b.kind === "string" ? parsedBeside(a) : undefined;
}

function widerNumber(a: DataType, b: DataType): DataType {
  if (isFloating(a) || isFloating(b)) return a.kind === b.kind ? a : types.double;
  if (isIntegral(a) && isIntegral(b)) {
    return b.kind === "bigint" || (bitsOf(b) ?? 0) > (bitsOf(a) ?? 0) ? b : a;
  }
  const [left, right] = [asDecimal(a), asDecimal(b)];
  const whole = Math.max(wholeDigits(left), wholeDigits(right));
  const scale = Math.min(Math.max(left.scale, right.scale), MAX_DECIMAL_PRECISION - whole);
  return decimalOf(whole + scale, scale);
}

function widerStruct(a: StructType, b: StructType): DataType | undefined {
  if (a.fields.length !== b.fields.length) return undefined;
  const fields: Field[] = [];
  for (const [i, field] of a.fields.entries()) {
    const other = b.fields[i];
    if (other?.name.toLowerCase() !== field.name.toLowerCase()) return undefined;
    const type = widerType(field.type, other.type);
    if (type === undefined) return undefined;
    fields.push({ name: field.name, type, nullable: field.nullable || other.nullable });
  }
  return structOf(fields);
}

/** What a string is read as when it meets another type. */
function parsedBeside(other: DataType): DataType | undefined {
  if (isIntegral(other)) return other.kind === "bigint" ? other : types.long;
  if (isNumeric(other)) return types.double;
  return isAtomic(other) && !isInterval(other) ? other : undefined;
}
