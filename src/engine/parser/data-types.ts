import { quoted } from "../errors/nearest-name.js";
import {
  arrayOf,
  type DataType,
  decimalOf,
  type Field,
  mapOf,
  MAX_DECIMAL_PRECISION,
  structOf,
  types,
} from "../types/data-type.js";
import type { Cursor } from "./cursor.js";
import { endsInFinestField, intervalFields, intervalType } from "./intervals.js";

/** The types that are one word. */
export const simpleTypes: ReadonlyMap<string, DataType> = new Map<string, DataType>([
  ["VOID", types.null],
  ["BOOLEAN", types.boolean],
  ["TINYINT", types.byte],
  ["BYTE", types.byte],
  ["SMALLINT", types.short],
  ["SHORT", types.short],
  ["INT", types.integer],
  ["INTEGER", types.integer],
  ["BIGINT", types.long],
  ["LONG", types.long],
  ["FLOAT", types.float],
  ["REAL", types.float],
  ["DOUBLE", types.double],
  ["STRING", types.string],
  ["BINARY", types.binary],
  ["DATE", types.date],
  ["TIMESTAMP", types.timestamp],
  ["TIMESTAMP_LTZ", types.timestamp],
  ["TIMESTAMP_NTZ", types.timestampNtz],
]);

const LACKING = new Set(["VARIANT", "TIME", "GEOMETRY", "GEOGRAPHY"]);

export const dataType = (cursor: Cursor): DataType => cursor.nested(() => typeAt(cursor), 2);

function typeAt(cursor: Cursor): DataType {
  const at = cursor.position;
  const written = cursor.name("a type");
  const name = written.toUpperCase();
  if (name === "TIMESTAMP" && cursor.accept("WITHOUT", "TIME", "ZONE")) return types.timestampNtz;
  if (name === "STRING" && cursor.sees("COLLATE")) cursor.unsupported("COLLATE");
  const simple = simpleTypes.get(name);
  if (simple !== undefined) return simple;
  switch (name) {
    case "DECIMAL":
    case "DEC":
    case "NUMERIC":
      return decimalType(cursor);
    case "CHAR":
    case "CHARACTER":
    case "VARCHAR":
      if (!cursor.sees("(")) cursor.fail(`${name} needs a length.`, "DATATYPE_MISSING_SIZE", at);
      cursor.parenthesized(() => size(cursor));
      return types.string;
    case "INTERVAL": {
      const span = intervalFields(cursor) ?? cursor.unsupported("A bare INTERVAL type", at);
      // A cast counts in, and cuts to, the type's last field, and our two types have only one each.
      if (!endsInFinestField(span))
        cursor.unsupported("An interval type that ends before MONTH or SECOND", at);
      return intervalType(span);
    }
    case "ARRAY":
      return arrayOf(
        angled(cursor, () => dataType(cursor)),
        true,
      );
    case "MAP":
      return angled(cursor, () => {
        const key = dataType(cursor);
        cursor.expect(",");
        return mapOf(key, dataType(cursor), true);
      });
    case "STRUCT":
      if (cursor.accept("<>") || cursor.accept("<", ">")) return structOf([]);
      return structOf(angled(cursor, () => fields(cursor)));
    default:
      if (LACKING.has(name)) cursor.unsupported(`The type ${name}`, at);
      return cursor.fail(`There is no type ${quoted(written)}.`, "UNSUPPORTED_DATATYPE", at);
  }
}

/** Names with their types, as in a struct or a schema. */
export const fields = (cursor: Cursor): Field[] =>
  cursor.list(() => {
    const name = cursor.name();
    cursor.accept(":");
    const type = dataType(cursor);
    const nullable = !cursor.accept("NOT", "NULL");
    if (cursor.peek(1).kind === "string" && cursor.accept("COMMENT")) cursor.next();
    return { name, type, nullable };
  });

function angled<A>(cursor: Cursor, inner: () => A): A {
  if (!cursor.accept("<")) {
    cursor.fail("This type needs its parts, as in ARRAY<INT>.", "INCOMPLETE_TYPE_DEFINITION");
  }
  const result = inner();
  cursor.expect(">");
  return result;
}

function size(cursor: Cursor): number {
  const { kind, value } = cursor.peek();
  if (kind !== "number" || !/^\d+$/.test(value)) cursor.expected("a whole number");
  return Number(cursor.next().value);
}

function decimalType(cursor: Cursor): DataType {
  const at = cursor.position;
  if (!cursor.sees("(")) return decimalOf(10, 0);
  const [precision, scale] = cursor.parenthesized(
    () => [size(cursor), cursor.accept(",") ? size(cursor) : 0] as const,
  );
  if (precision >= 1 && precision <= MAX_DECIMAL_PRECISION && scale <= precision) {
    return decimalOf(precision, scale);
  }
  return cursor.fail(
    `A decimal's precision must be from 1 to ${MAX_DECIMAL_PRECISION}, and its scale at most that.`,
    "DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION",
    at,
  );
}
