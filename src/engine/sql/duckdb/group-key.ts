import { type DataType, innerTypes, isFloating } from "../../types/data-type.js";
import { mapList } from "./binding.js";
import { fieldOf, packed, unlessNull } from "./nested.js";

const holdsFloating = (type: DataType): boolean =>
  isFloating(type) || innerTypes(type).some(holdsFloating);

/** Both engines put the two zeros in one group. Spark's key is the plain one, and DuckDB's either. */
export function groupKey(value: string, type: DataType): string {
  if (!holdsFloating(type)) return value;
  switch (type.kind) {
    case "array":
      return mapList(value, (element) => groupKey(element, type.element));
    case "struct": {
      const fields = type.fields.map((field, i) => groupKey(fieldOf(value, i), field.type));
      return unlessNull(value, packed(fields));
    }
    default:
      return isFloating(type) ? `if(${value} = 0, abs(${value}), ${value})` : value;
  }
}
