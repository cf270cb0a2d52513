import { defined } from "../errors/defined.js";
import { mapList } from "../sql/duckdb/binding.js";
import * as duckdb from "../sql/duckdb/nested.js";
import * as spark from "../sql/spark/storage-type.js";
import { quote } from "../sql/spark/text.js";
import { type DataType, innerTypes, type StructType } from "../types/data-type.js";
import { define } from "./entry.js";
import * as param from "./params.js";

type Change = (part: string) => string;

/** How an engine takes nested values apart and builds them. */
interface Builder {
  array(value: string, element: Change, depth: number): string;
  map(value: string, key: Change, item: Change, depth: number): string;
  field(value: string, type: StructType, index: number): string;
  struct(fields: readonly (readonly [name: string, sql: string])[]): string;
}

const onDuckdb: Builder = {
  array: mapList,
  map: (value, key, item) =>
    `map(${mapList(`map_keys(${value})`, key)}, ${mapList(`map_values(${value})`, item)})`,
  field: (value, _, index) => duckdb.fieldOf(value, index),
  struct: (fields) => duckdb.packed(fields.map(([, sql]) => sql)),
};

const onSpark: Builder = {
  array: (value, element, depth) => `transform(${value}, r${depth} -> ${element(`r${depth}`)})`,
  map: (value, key, item, depth) =>
    `map_from_arrays(${onSpark.array(`map_keys(${value})`, key, depth)}, ` +
    `${onSpark.array(`map_values(${value})`, item, depth)})`,
  field: spark.fieldOf,
  struct: (fields) =>
    `named_struct(${fields.map(([name, sql]) => `${quote(name)}, ${sql}`).join(", ")})`,
};

function rebuild(build: Builder, value: string, from: DataType, to: DataType, depth = 0): string {
  if (JSON.stringify(from) === JSON.stringify(to)) return value;
  const inner =
    (source: number, target = source): Change =>
    (part) =>
      rebuild(
        build,
        part,
        defined(innerTypes(from)[source]),
        defined(innerTypes(to)[target]),
        depth + 1,
      );
  if (from.kind === "map") return build.map(value, inner(0), inner(1), depth);
  if (from.kind !== "struct" || to.kind !== "struct") return build.array(value, inner(0), depth);
  const fields = to.fields.map(({ name }, target) => {
    const source = from.fields.findIndex((field) => field.name === name);
    return [name, inner(source, target)(build.field(value, from, source))] as const;
  });
  return `CASE WHEN ${value} IS NOT NULL THEN ${build.struct(fields)} END`;
}

/** Only the analyzer calls it, so it is not in the catalogue. */
export const reorderFields = define({
  name: "reorder_fields",
  kind: "scalar",
  summary: "A value with its structs' fields in the order that the second argument's type has.",
  internal: true,
  params: [param.anything, param.anything],
  returns: ([, model]) => model.type,
  nullable: ([value]) => value.nullable,
  duckdb: ([value, model]) => rebuild(onDuckdb, `${value}`, value.type, model.type),
  spark: ([value, model]) => rebuild(onSpark, `${value}`, value.type, model.type),
});
