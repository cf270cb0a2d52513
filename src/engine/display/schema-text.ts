import type { DataType, Field } from "../types/data-type.js";
import { printable } from "./table-text.js";

const SPARK_NAMES: Partial<Record<DataType["kind"], string>> = {
  null: "void",
  bigint: "long",
  timestampNtz: "timestamp_ntz",
  dayTimeInterval: "interval day to second",
  yearMonthInterval: "interval year to month",
};

/** A schema as Spark's `printSchema` prints it. */
export function schemaText(fields: readonly Field[]): string {
  return ["root", ...fields.flatMap((field) => fieldLines(field, " |")), ""].join("\n");
}

const fieldLines = ({ name, type, nullable }: Field, prefix: string): string[] =>
  lines(printable(name), type, ` (nullable = ${String(nullable)})`, prefix);

function lines(label: string, type: DataType, note: string, prefix: string): string[] {
  const name =
    type.kind === "decimal"
      ? `decimal(${type.precision},${type.scale})`
      : (SPARK_NAMES[type.kind] ?? type.kind);
  return [`${prefix}-- ${label}: ${name}${note}`, ...innerLines(type, `${prefix}    |`)];
}

function innerLines(type: DataType, prefix: string): string[] {
  switch (type.kind) {
    case "array":
      return lines(
        "element",
        type.element,
        ` (containsNull = ${String(type.containsNull)})`,
        prefix,
      );
    case "struct":
      return type.fields.flatMap((field) => fieldLines(field, prefix));
    case "map":
      return [
        ...lines("key", type.key, "", prefix),
        ...lines(
          "value",
          type.value,
          ` (valueContainsNull = ${String(type.valueContainsNull)})`,
          prefix,
        ),
      ];
    default:
      return [];
  }
}
