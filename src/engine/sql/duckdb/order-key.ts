import { commonType } from "../../types/coercion.js";
import type { DataType } from "../../types/data-type.js";
import type { Operand } from "../dialect.js";
import { mapList } from "./binding.js";
import { fieldOf, packed, unlessNull } from "./nested.js";

/**
 * SQL that compares as the value does in Spark, where a null inside an array or a struct comes
 * first. In DuckDB it comes last, so each part that can be null is put behind a flag.
 */
export function orderKey(value: string, type: DataType): string {
  if (!holdsNulls(type)) return value;
  const flagged = (part: string, inner: DataType): string =>
    packed([`${part} IS NOT NULL`, orderKey(part, inner)]);
  switch (type.kind) {
    case "array":
      return mapList(value, (element) => flagged(element, type.element));
    case "struct": {
      const fields = type.fields.map((field, i) => flagged(fieldOf(value, i), field.type));
      return unlessNull(value, packed(fields));
    }
    default:
      return value;
  }
}

/** Keys that compare with each other, for values whose types differ at most in their nulls. */
export function orderKeys(values: readonly Operand[]): string[] {
  const shared = commonType(values.map(({ type }) => type));
  return values.map((value) => orderKey(`${value}`, shared ?? value.type));
}

function holdsNulls(type: DataType): boolean {
  if (type.kind === "array") return type.containsNull || holdsNulls(type.element);
  return (
    type.kind === "struct" && type.fields.some((field) => field.nullable || holdsNulls(field.type))
  );
}
