import { type DataType, type SimpleKind, vectorLayout } from "../../types/data-type.js";

const simpleStorage: Record<SimpleKind, string> = {
  null: "INTEGER",
  boolean: "BOOLEAN",
  byte: "TINYINT",
  short: "SMALLINT",
  integer: "INTEGER",
  long: "BIGINT",
  bigint: "BIGINT",
  float: "FLOAT",
  double: "DOUBLE",
  string: "VARCHAR",
  binary: "BLOB",
  date: "DATE",
  timestamp: "TIMESTAMPTZ",
  timestampNtz: "TIMESTAMP",
  // Microseconds and months. DuckDB's own INTERVAL mixes the two, which Spark's types never do.
  dayTimeInterval: "BIGINT",
  yearMonthInterval: "INTEGER",
};

/** Struct fields are stored by position, since DuckDB's field names ignore letter case. */
export const storedField = (index: number): string => `f${index}`;

/** The DuckDB type that holds values of one of our types. */
export function storageType(type: DataType): string {
  switch (type.kind) {
    case "decimal":
      return `DECIMAL(${type.precision},${type.scale})`;
    case "array":
      return `${storageType(type.element)}[]`;
    case "map":
      return `MAP(${storageType(type.key)}, ${storageType(type.value)})`;
    case "struct": {
      const fields = type.fields.map((field, i) => `${storedField(i)} ${storageType(field.type)}`);
      return `STRUCT(${fields.join(", ")})`;
    }
    case "vector":
      return storageType(vectorLayout);
    default:
      return simpleStorage[type.kind];
  }
}
