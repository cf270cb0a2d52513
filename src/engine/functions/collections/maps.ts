import { defined } from "../../errors/defined.js";
import { constant, type Term } from "../../plan/term.js";
import type { Operand } from "../../sql/dialect.js";
import { bind, mapList } from "../../sql/duckdb/binding.js";
import { holdsNull, mapFrom } from "../../sql/duckdb/lists.js";
import { fieldOf, packed } from "../../sql/duckdb/nested.js";
import { split } from "../../sql/duckdb/split.js";
import { fail } from "../../sql/duckdb/text.js";
import { arrayOf, type Field, isOrderable, mapOf, structOf, types } from "../../types/data-type.js";
import { define, type FunctionEntry, generatedFields, type Param } from "../entry.js";
import * as param from "../params.js";
import { allAlike } from "../unify.js";
import * as nested from "./nested-params.js";

const ofOneMap = { kind: "scalar", neverFails: true, params: [nested.map] } as const;

const arrayOfPairs: Param = {
  expects: "an array of structs of a key and a value",
  accept: (type) =>
    type.kind === "array" && generatedFields(type.element).length === 2 ? type : undefined,
};

const delimiter = (fallback: string): Param =>
  param.withDefault(param.value(param.string), fallback);

function splitAtMost(text: Operand, pattern: Operand, most: number): string {
  const term = constant(most, types.integer);
  return split(text, pattern, { ...term, term, params: [], toString: () => `(${most})` });
}

function fromEntries(
  name: string,
  isSwapped: (fields: readonly Field[]) => boolean,
): FunctionEntry {
  const fieldsOf = (entries: Term): readonly Field[] =>
    generatedFields(nested.arrayType(entries).element);
  const places = (entries: Term): [key: number, value: number] =>
    isSwapped(fieldsOf(entries)) ? [1, 0] : [0, 1];
  return define({
    name,
    kind: "scalar",
    summary: "A map of an array of structs of a key and a value. Null if a struct is null.",
    params: [arrayOfPairs],
    unify: ([entries]) => {
      const key = arrayOfPairs.accept(entries.type) && fieldsOf(entries)[places(entries)[0]];
      return key && !isOrderable(key.type) ? undefined : [];
    },
    returns: ([entries]) => {
      const [key, value] = places(entries).map((i) => fieldsOf(entries)[i]);
      return mapOf(defined(key).type, defined(value).type, defined(value).nullable);
    },
    nullable: ([entries]) => entries.nullable || nested.arrayType(entries).containsNull,
    display: ([entries]) => `map_from_entries(${entries})`,
    duckdb: ([entries], call) => {
      const side = (i: number): string => mapList(`${entries}`, (entry) => fieldOf(entry, i));
      const [key, value] = places(entries.term);
      const map = mapFrom(side(key), side(value), nested.mapType(call).key);
      return `CASE WHEN NOT ${holdsNull(`${entries}`)} THEN ${map} END`;
    },
    spark: ([entries]) =>
      isSwapped(fieldsOf(entries.term))
        ? `map_from_entries(transform(${entries}, it -> if(it IS NULL, NULL, struct(it.key, it.value))))`
        : `map_from_entries(${entries})`,
  });
}

export const mapFunctions: readonly FunctionEntry[] = [
  define({
    ...ofOneMap,
    name: "map_keys",
    summary: "The keys of a map.",
    returns: ([items]) => arrayOf(nested.mapType(items).key, false),
    duckdb: "map_keys",
  }),
  define({
    ...ofOneMap,
    name: "map_values",
    summary: "The values of a map.",
    returns: ([items]) => {
      const { value, valueContainsNull } = nested.mapType(items);
      return arrayOf(value, valueContainsNull);
    },
    duckdb: "map_values",
  }),
  define({
    ...ofOneMap,
    name: "map_entries",
    summary: "The entries of a map, as structs of a key and a value.",
    returns: ([items]) => {
      const { key, value, valueContainsNull } = nested.mapType(items);
      const entry = structOf([
        { name: "key", type: key, nullable: false },
        { name: "value", type: value, nullable: valueContainsNull },
      ]);
      return arrayOf(entry, false);
    },
    duckdb: ([items]) =>
      mapList(`map_entries(${items})`, (entry) => packed([`${entry}['key']`, `${entry}['value']`])),
  }),
  define({
    ...ofOneMap,
    name: "map_contains_key",
    summary: "Whether a map has a key.",
    params: [nested.map, param.value(nested.mapKey)],
    unify: nested.keyAlike,
    returns: types.boolean,
    duckdb: "map_contains",
  }),
  define({
    name: "map_from_arrays",
    kind: "scalar",
    summary: "A map of an array of keys and an array of values, which must be equally long.",
    params: [nested.comparableArray, nested.array],
    returns: ([keys, values]) => {
      const { element, containsNull } = nested.arrayType(values);
      return mapOf(nested.arrayType(keys).element, element, containsNull);
    },
    duckdb: ([keys, values], call) => {
      const uneven = fail(
        "_LEGACY_ERROR_TEMP_2128",
        "A map needs a value for each key, but the arrays have ",
        { sql: `len(${keys})` },
        " and ",
        { sql: `len(${values})` },
        " elements.",
      );
      return (
        `CASE WHEN len(${keys}) != len(${values}) THEN ${uneven} ` +
        `ELSE ${mapFrom(`${keys}`, `${values}`, nested.mapType(call).key)} END`
      );
    },
  }),
  fromEntries("map_from_entries", () => false),
  {
    // A program's types know a struct's fields by name, and not their order.
    ...fromEntries(
      "map_from_named_entries",
      ([first, second]) => first?.name === "value" && second?.name === "key",
    ),
    internal: true,
  },
  define({
    name: "map_concat",
    kind: "scalar",
    summary: "The entries of several maps. A key that two of them have is an error.",
    params: [],
    rest: nested.map,
    unify: allAlike,
    returns: (maps) =>
      maps.length > 0 ? nested.mergedType(maps) : mapOf(types.string, types.string, false),
    duckdb: (maps) =>
      maps.length > 0
        ? `map_from_entries(${maps.map((each) => `map_entries(${each})`).join(" || ")})`
        : "map()",
  }),
  define({
    name: "str_to_map",
    kind: "scalar",
    summary:
      "A map from text, split into pairs by one regular expression, " +
      "and each pair into a key and a value by another.",
    embeddedLimits: "The patterns have the limits of `split`.",
    params: [param.string, delimiter(","), delimiter(":")],
    returns: mapOf(types.string, types.string, true),
    duckdb: ([text, betweenPairs, withinPair]) => {
      if (
        [betweenPairs, withinPair].some(
          ({ term }) => term.kind === "constant" && term.value === null,
        )
      ) {
        return "NULL";
      }
      const pairs = mapList(splitAtMost(text, betweenPairs, -1), (pair) =>
        splitAtMost({ ...text, toString: () => pair }, withinPair, 2),
      );
      return bind(pairs, (all) => {
        const side = (at: number): string => mapList(all, (pair) => `${pair}[${at}]`);
        return `map(${side(1)}, ${side(2)})`;
      });
    },
  }),
];
