import { storedField } from "../sql/duckdb/storage-type.js";
import { type DataType, type Field, structOf, types } from "../types/data-type.js";
import { define, type FunctionEntry } from "./entry.js";
import * as param from "./params.js";

function explodedFields(type: DataType): Field[] {
  if (type.kind === "array") {
    return [{ name: "col", type: type.element, nullable: type.containsNull }];
  }
  if (type.kind !== "map") return [];
  return [
    { name: "key", type: type.key, nullable: false },
    { name: "value", type: type.value, nullable: type.valueContainsNull },
  ];
}

const storedEntry = `{${storedField(0)}: entry.key, ${storedField(1)}: entry.value}`;

export const collectionFunctions: readonly FunctionEntry[] = [
  define({
    name: "size",
    kind: "scalar",
    summary: "The number of elements in an array, or of entries in a map.",
    params: [param.collection],
    returns: types.integer,
    duckdb: ([items]) => `${items.type.kind === "map" ? "cardinality" : "len"}(${items})`,
  }),
  define({
    name: "explode",
    kind: "generator",
    summary: "One row for each element of an array, or for each entry of a map.",
    params: [param.collection],
    returns: ([items]) => structOf(explodedFields(items.type)),
    duckdb: ([items]) =>
      items.type.kind === "map"
        ? `list_transform(map_entries(${items}), lambda entry: ${storedEntry})`
        : `${items}`,
  }),
];
