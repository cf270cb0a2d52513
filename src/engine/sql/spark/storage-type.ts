import { UnsupportedError } from "../../errors/errors.js";
import { type DataType, type StructType, vectorLayout } from "../../types/data-type.js";
import { sparkTypeName } from "../../types/type-name.js";
import { quoteName } from "./text.js";

/** The Spark type that holds values of one of our types. A vector is a plain struct. */
export function storageType(type: DataType): string {
  switch (type.kind) {
    case "array":
      return `ARRAY<${storageType(type.element)}>`;
    case "map":
      return `MAP<${storageType(type.key)}, ${storageType(type.value)}>`;
    case "struct": {
      const fields = type.fields.map(
        (field) => `${fieldName(field.name)}: ${storageType(field.type)}`,
      );
      return `STRUCT<${fields.join(", ")}>`;
    }
    case "vector":
      return storageType(vectorLayout);
    default:
      return sparkTypeName(type);
  }
}

/** An identifier has no escape for NUL, which the compiler keeps for its placeholders. */
function fieldName(name: string): string {
  if (!name.includes("\0")) return quoteName(name);
  throw new UnsupportedError({ message: "On a cluster, a field's name cannot hold a NUL." });
}

/** A field of a struct, by position. Spark cannot tell names apart that differ only in case. */
export function fieldOf(struct: string, { fields }: StructType, index: number): string {
  const folded = fields.map(({ name }) => name.toLowerCase());
  const name = fields[index]?.name ?? "";
  if (new Set(folded).size === fields.length) return `${struct}.${fieldName(name)}`;
  const numbered = fields.map((field, i) => ({ ...field, name: `f${i}` }));
  return `CAST(${struct} AS ${storageType({ kind: "struct", fields: numbered })}).f${index}`;
}
