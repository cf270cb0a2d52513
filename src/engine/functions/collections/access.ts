import { defined } from "../../errors/defined.js";
import { AnalysisError } from "../../errors/errors.js";
import { quoted, suggestion } from "../../errors/nearest-name.js";
import type { Term } from "../../plan/term.js";
import type { Operand } from "../../sql/dialect.js";
import { mapList } from "../../sql/duckdb/binding.js";
import * as duckdb from "../../sql/duckdb/nested.js";
import { fail } from "../../sql/duckdb/text.js";
import * as spark from "../../sql/spark/storage-type.js";
import {
  arrayOf,
  type DataType,
  type Field,
  type StructType,
  types,
} from "../../types/data-type.js";
import { typeName } from "../../types/type-name.js";
import { define, type FunctionEntry, type Param } from "../entry.js";
import * as param from "../params.js";
import * as nested from "./nested-params.js";

/** The struct itself, or the element of an array of structs. */
function structIn(type: DataType): StructType | undefined {
  const inner = type.kind === "array" ? type.element : type;
  return inner.kind === "struct" ? inner : undefined;
}

/** The field that a name means: the one spelt so, or else the one that differs only in case. */
function locate(type: DataType, given: Term): { struct: StructType; index: number; field: Field } {
  const name = String(given.kind === "constant" ? given.value : "");
  const struct = structIn(type);
  if (struct === undefined) {
    throw new AnalysisError({
      errorClass: "INVALID_EXTRACT_BASE_FIELD_TYPE",
      message: `A value of type ${typeName(type)} has no fields, so ${quoted(name)} cannot be read from it.`,
    });
  }
  const names = struct.fields.map((field) => field.name);
  const fold = (text: string): string => (names.includes(name) ? text : text.toLowerCase());
  const [index, other] = [...names.keys()].filter((i) => fold(defined(names[i])) === fold(name));
  if (index === undefined) {
    throw new AnalysisError({
      errorClass: "FIELD_NOT_FOUND",
      message: `There is no field ${quoted(name)}. ${suggestion(name, names)}`,
    });
  }
  if (other !== undefined) {
    throw new AnalysisError({
      errorClass: "AMBIGUOUS_REFERENCE_TO_FIELDS",
      message: `The name ${quoted(name)} fits several fields of ${typeName(type)}. Rename one of them.`,
    });
  }
  return { struct, index, field: defined(struct.fields[index]) };
}

const getField: FunctionEntry = define({
  name: "get_field",
  kind: "scalar",
  summary: "A field of a struct, or of each struct in an array.",
  internal: true,
  neverFails: true,
  overload: ([value]) => (value?.type.kind === "map" ? getValue : undefined),
  params: [param.anything, param.constant(param.string)],
  returns: ([{ type }, name]) => {
    const { field } = locate(type, name);
    if (type.kind !== "array") return field.type;
    return arrayOf(field.type, type.containsNull || field.nullable);
  },
  nullable: ([value, name]) =>
    value.nullable || (value.type.kind === "struct" && locate(value.type, name).field.nullable),
  display: ([value, name]) => `${value}.${name}`,
  duckdb: ([value, name]) => {
    const read = (struct: string): string =>
      duckdb.fieldOf(struct, locate(value.type, name.term).index);
    return value.type.kind === "array" ? mapList(`${value}`, read) : read(`${value}`);
  },
  spark: ([value, name]) => {
    const { struct, index } = locate(value.type, name.term);
    return value.type.kind === "array"
      ? `transform(${value}, it -> ${spark.fieldOf("it", struct, index)})`
      : spark.fieldOf(`${value}`, struct, index);
  },
});

const subscript = ([items, key]: readonly [
  Operand | string,
  Operand | string,
  ...unknown[],
]): string => `${items}[${key}]`;

const getValue = define({
  name: "get_item",
  kind: "scalar",
  summary: "The value of a key in a map, or null.",
  neverFails: true,
  params: [nested.map, param.value(nested.mapKey)],
  unify: nested.keyAlike,
  returns: ([items]) => nested.mapType(items).value,
  nullable: true,
  duckdb: "map_extract_value",
  spark: subscript,
});

const arrayOrMap: Param = { ...nested.array, expects: "an array or a map" };

const element = {
  kind: "scalar",
  returns: ([items]: readonly [Term, ...Term[]]) => nested.arrayType(items).element,
} as const;

const orMapValue = ([items]: readonly Term[]): FunctionEntry | undefined =>
  items?.type.kind === "map" ? getValue : undefined;

const elementMayBeNull = ([items, index]: readonly [Term, Term, ...Term[]]): boolean =>
  items.nullable || index.nullable || nested.arrayType(items).containsNull;

const outOfBounds = (errorClass: string, items: Operand, index: Operand, lenient: string): string =>
  fail(
    errorClass,
    "The index ",
    { sql: `${index}` },
    " is outside an array of ",
    { sql: `len(${items})` },
    ` elements. Use ${lenient} to get null instead.`,
  );

export const indexOfZero = fail(
  "INVALID_INDEX_OF_ZERO",
  "The index 0 is not valid here. The first element is 1, and the last is -1.",
);

const wide = (index: Operand): string => `CAST(${index} AS BIGINT)`;

const size = (name: string, accepted: Param, summary: string): FunctionEntry =>
  define({
    name,
    kind: "scalar",
    summary,
    neverFails: true,
    params: [accepted],
    returns: types.integer,
    duckdb: ([items]) => `${items.type.kind === "map" ? "cardinality" : "len"}(${items})`,
  });

const sized: Param = {
  ...param.collection,
  accept: (type) => param.collection.accept(type) ?? nested.array.accept(type),
};

export const accessFunctions: readonly FunctionEntry[] = [
  getField,
  define({
    ...element,
    name: "get_item",
    summary: "An array's element by its index from 0, or a map's value by its key.",
    internal: true,
    overload: (args) => {
      const [items, key] = args;
      const isName = key?.kind === "constant" && typeof key.value === "string";
      return isName && items && structIn(items.type) ? getField : orMapValue(args);
    },
    params: [arrayOrMap, param.value(param.integer)],
    nullable: elementMayBeNull,
    display: subscript,
    duckdb: ([items, index]) =>
      `CASE WHEN ${items} IS NOT NULL AND (${index} < 0 OR ${index} >= len(${items})) ` +
      `THEN ${outOfBounds("INVALID_ARRAY_INDEX", items, index, "get")} ` +
      `ELSE list_extract(${items}, ${wide(index)} + 1) END`,
    spark: subscript,
  }),
  define({
    ...element,
    name: "get",
    summary: "An array's element by its index from 0, or null if there is none.",
    neverFails: true,
    params: [nested.array, param.integer],
    nullable: true,
    duckdb: ([items, index]) =>
      `list_extract(${items}, CASE WHEN ${index} >= 0 THEN ${wide(index)} + 1 END)`,
  }),
  define({
    ...element,
    name: "element_at",
    summary:
      "An array's element by its position from 1, or from the end if that is negative, " +
      "or a map's value by its key.",
    overload: orMapValue,
    params: [arrayOrMap, param.value(param.integer)],
    nullable: elementMayBeNull,
    duckdb: ([items, index]) =>
      `CASE WHEN abs(${wide(index)}) > len(${items}) ` +
      `THEN ${outOfBounds("INVALID_ARRAY_INDEX_IN_ELEMENT_AT", items, index, "try_element_at")} ` +
      `WHEN ${index} = 0 AND ${items} IS NOT NULL THEN ${indexOfZero} ` +
      `ELSE list_extract(${items}, ${index}) END`,
  }),
  define({
    ...element,
    name: "try_element_at",
    summary: "The same as `element_at`, but null for a position past the end.",
    overload: orMapValue,
    params: [arrayOrMap, param.value(param.integer)],
    nullable: true,
    duckdb: ([items, index]) =>
      `CASE WHEN ${index} = 0 AND ${items} IS NOT NULL THEN ${indexOfZero} ` +
      `ELSE list_extract(${items}, ${index}) END`,
  }),
  size("size", sized, "The number of elements in an array, or of entries in a map."),
  size("cardinality", sized, "The same as `size`."),
  size("array_size", nested.array, "The number of elements in an array."),
];
