import { defined } from "../errors/defined.js";
import { type DataType, structOf } from "./data-type.js";

/** `type`, with nulls inside it only where `source`, which converts to it, has them. */
export function withNullsOf(source: DataType, type: DataType): DataType {
  if (source.kind === "array" && type.kind === "array") {
    return { ...source, element: withNullsOf(source.element, type.element) };
  }
  if (source.kind !== "struct" || type.kind !== "struct") return type;
  return structOf(
    source.fields.map((field, i) => ({
      ...field,
      type: withNullsOf(field.type, defined(type.fields[i]).type),
    })),
  );
}
