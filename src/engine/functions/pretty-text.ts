import { prettyText } from "../sql/duckdb/cast-to-string.js";
import { type DataType, types } from "../types/data-type.js";
import { define, type FunctionEntry } from "./entry.js";
import * as param from "./params.js";

/** Spark's SQL cannot call the function behind `show`, and its cast spells nulls and bytes otherwise. */
const sparkText = (value: string, type: DataType, depth: number): string =>
  `if(${value} IS NULL, 'NULL', ${presentText(value, type, depth)})`;

function presentText(value: string, type: DataType, depth: number): string {
  const item = `item${depth}`;
  const inner = (part: string, of: DataType): string => sparkText(part, of, depth + 1);
  const joined = (list: string, text: string): string =>
    `array_join(transform(${list}, ${item} -> ${text}), ', ')`;
  switch (type.kind) {
    case "binary":
      return `concat('[', regexp_replace(hex(${value}), '(..)(?!$)', '$1 '), ']')`;
    case "array":
      return `concat('[', ${joined(value, inner(item, type.element))}, ']')`;
    case "map": {
      const [key, mapped] = [inner(`${item}.key`, type.key), inner(`${item}.value`, type.value)];
      return `concat('{', ${joined(`map_entries(${value})`, `concat(${key}, ' -> ', ${mapped})`)}, '}')`;
    }
    case "struct": {
      const fields = type.fields.map((field) =>
        inner(`${value}.\`${field.name.replaceAll("`", "``")}\``, field.type),
      );
      return `concat('{', concat_ws(${["', '", ...fields].join(", ")}), '}')`;
    }
    default:
      return `CAST(${value} AS STRING)`;
  }
}

export const prettyTextFunctions: readonly FunctionEntry[] = [
  define({
    name: "to_pretty_string",
    kind: "scalar",
    summary: "Any value as the text that `show` prints for it.",
    internal: true,
    params: [param.anything],
    returns: types.string,
    nullable: false,
    duckdb: ([value]) => prettyText(`${value}`, value.type),
    spark: ([value]) => sparkText(`${value}`, value.type, 0),
  }),
];
