import duckdb, { type LogicalType, type Result } from "@duckdb/node-bindings";
import { ExecutionError, UnsupportedError } from "../../errors/errors.js";
import { quoted } from "../../errors/nearest-name.js";
import { storageType, storedField } from "../../sql/duckdb/storage-type.js";
import { type DataType, type Field, innerTypes, vectorLayout } from "../../types/data-type.js";

const { Type } = duckdb;

/** For each kind, DuckDB's type and the bytes that a value takes in one of its vectors. */
const physical: Record<DataType["kind"], readonly [id: duckdb.Type, width: number]> = {
  null: [Type.INTEGER, 4],
  boolean: [Type.BOOLEAN, 1],
  byte: [Type.TINYINT, 1],
  short: [Type.SMALLINT, 2],
  integer: [Type.INTEGER, 4],
  long: [Type.BIGINT, 8],
  bigint: [Type.BIGINT, 8],
  float: [Type.FLOAT, 4],
  double: [Type.DOUBLE, 8],
  string: [Type.VARCHAR, 16],
  binary: [Type.BLOB, 16],
  date: [Type.DATE, 4],
  timestamp: [Type.TIMESTAMP_TZ, 8],
  timestampNtz: [Type.TIMESTAMP, 8],
  dayTimeInterval: [Type.BIGINT, 8],
  yearMonthInterval: [Type.INTEGER, 4],
  decimal: [Type.DECIMAL, 16],
  array: [Type.LIST, 16],
  map: [Type.MAP, 16],
  struct: [Type.STRUCT, 0],
  vector: [Type.STRUCT, 0],
};

/** A string takes four words: its length, then either its bytes or a prefix and a pointer. */
export const MOST_INLINED_BYTES = 12;

/** The bytes that a value takes in a DuckDB vector. */
export function widthOf(type: DataType): number {
  if (type.kind !== "decimal" || type.precision > 18) return physical[type.kind][1];
  return type.precision > 9 ? 8 : type.precision > 4 ? 4 : 2;
}

/** `storageType` as a native object. */
export function logicalType(type: DataType): LogicalType {
  switch (type.kind) {
    case "decimal":
      return duckdb.create_decimal_type(type.precision, type.scale);
    case "array":
      return duckdb.create_list_type(logicalType(type.element));
    case "map":
      return duckdb.create_map_type(logicalType(type.key), logicalType(type.value));
    case "struct":
      if (type.fields.length === 0) {
        throw new UnsupportedError({
          message: "The embedded engine has no struct without fields.",
        });
      }
      return duckdb.create_struct_type(
        type.fields.map((field) => logicalType(field.type)),
        type.fields.map((_, i) => storedField(i)),
      );
    case "vector":
      return logicalType(vectorLayout);
    default:
      return duckdb.create_logical_type(physical[type.kind][0]);
  }
}

function childrenOf(actual: LogicalType): LogicalType[] {
  switch (duckdb.get_type_id(actual)) {
    case Type.LIST:
      return [duckdb.list_type_child_type(actual)];
    case Type.MAP:
      return [duckdb.map_type_key_type(actual), duckdb.map_type_value_type(actual)];
    case Type.STRUCT:
      return Array.from({ length: duckdb.struct_type_child_count(actual) }, (_, i) =>
        duckdb.struct_type_child_type(actual, i),
      );
    default:
      return [];
  }
}

function matches(actual: LogicalType, type: DataType): boolean {
  // The bytes of a null column are never read.
  if (type.kind === "null") return true;
  if (duckdb.get_type_id(actual) !== physical[type.kind][0]) return false;
  if (type.kind === "decimal") {
    const [precision, scale] = [duckdb.decimal_width(actual), duckdb.decimal_scale(actual)];
    return precision === type.precision && scale === type.scale;
  }
  const expected = innerTypes(type.kind === "vector" ? vectorLayout : type);
  const children = childrenOf(actual);
  return (
    children.length === expected.length &&
    children.every((child, i) => expected[i] !== undefined && matches(child, expected[i]))
  );
}

function describe(actual: LogicalType): string {
  const id = duckdb.get_type_id(actual);
  const parts =
    id === Type.DECIMAL
      ? [duckdb.decimal_width(actual), duckdb.decimal_scale(actual)]
      : childrenOf(actual).map(describe);
  return parts.length === 0 ? Type[id] : `${Type[id]}(${parts.join(",")})`;
}

/** Fails unless a result has the planned types, since its bytes are read with no other check. */
export function checkResultTypes(result: Result, fields: readonly Field[]): void {
  const bug = (what: string): ExecutionError =>
    new ExecutionError({ message: `typedset has a bug: ${what}.`, errorClass: "INTERNAL_ERROR" });
  const count = duckdb.column_count(result);
  // SQL has no row without columns, so such a query selects a placeholder.
  if (fields.length > 0 && count !== fields.length) {
    throw bug(`a query gave ${count} columns where ${fields.length} were planned`);
  }
  fields.forEach(({ name, type }, i) => {
    const actual = duckdb.column_logical_type(result, i);
    if (matches(actual, type)) return;
    throw bug(`column ${quoted(name)} came as ${describe(actual)}, not ${storageType(type)}`);
  });
}
