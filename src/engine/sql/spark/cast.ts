import type { CastMode } from "../../plan/expression.js";
import { type DataType, innerTypes } from "../../types/data-type.js";
import { fieldOf, storageType } from "./storage-type.js";

const holdsVector = (type: DataType): boolean =>
  type.kind === "vector" || innerTypes(type).some(holdsVector);

/** Spark's own cast, but for vectors: it would print the struct that stores one. */
export function cast(value: string, from: DataType, to: DataType, mode: CastMode): string {
  if (to.kind === "string" && holdsVector(from)) {
    return `if(${value} IS NULL, NULL, ${spelt(value, from, false, 0)})`;
  }
  return `${mode === "try" ? "TRY_CAST" : "CAST"}(${value} AS ${storageType(to)})`;
}

/** What `show` prints. SQL cannot call Spark's function for it, and a cast spells nulls and bytes otherwise. */
export const prettyText = (value: string, type: DataType): string =>
  `if(${value} IS NULL, 'NULL', ${spelt(value, type, true, 0)})`;

function spelt(value: string, type: DataType, pretty: boolean, depth: number): string {
  const item = `item${depth}`;
  const inner = (part: string, of: DataType): string =>
    `if(${part} IS NULL, '${pretty ? "NULL" : "null"}', ${spelt(part, of, pretty, depth + 1)})`;
  const joined = (list: string, text: string): string =>
    `array_join(transform(${list}, ${item} -> ${text}), ', ')`;
  switch (type.kind) {
    case "array":
      return `concat('[', ${joined(value, inner(item, type.element))}, ']')`;
    case "map": {
      const [key, mapped] = [inner(`${item}.key`, type.key), inner(`${item}.value`, type.value)];
      return `concat('{', ${joined(`map_entries(${value})`, `concat(${key}, ' -> ', ${mapped})`)}, '}')`;
    }
    case "struct": {
      const fields = type.fields.map((field, i) => inner(fieldOf(value, type, i), field.type));
      return `concat('{', concat_ws(${["', '", ...fields].join(", ")}), '}')`;
    }
    case "vector": {
      const list = (field: string): string =>
        `concat('[', array_join(CAST(${value}.${field} AS ARRAY<STRING>), ','), ']')`;
      const sparse = `concat('(', ${value}.size, ',', ${list("indices")}, ',', ${list("values")}, ')')`;
      return `if(${value}.type = 1, ${list("values")}, ${sparse})`;
    }
    default:
      return type.kind === "binary" && pretty
        ? `concat('[', regexp_replace(hex(${value}), '(..)(?!$)', '$1 '), ']')`
        : `CAST(${value} AS STRING)`;
  }
}
