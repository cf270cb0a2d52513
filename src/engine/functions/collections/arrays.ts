import { defined } from "../../errors/defined.js";
import type { Term } from "../../plan/term.js";
import type { Operand } from "../../sql/dialect.js";
import { bind, mapList } from "../../sql/duckdb/binding.js";
import { filterList, holdsNull, once, withoutNulls } from "../../sql/duckdb/lists.js";
import { unlessNull } from "../../sql/duckdb/nested.js";
import { fail } from "../../sql/duckdb/text.js";
import { isAtomic } from "../../types/coercion.js";
import { arrayOf, type DataType, structOf, types } from "../../types/data-type.js";
import { define, type FunctionEntry, type Param } from "../entry.js";
import * as param from "../params.js";
import { indexOfZero } from "./access.js";
import { fieldName, ownName, packedFields, unzip } from "./construction.js";
import * as nested from "./nested-params.js";

const element = param.value(param.anything);

const arrayOfText: Param = {
  expects: "an array of strings",
  accept: (type) => {
    const list = nested.array.accept(type);
    const fits = list?.kind === "array" && isAtomic(list.element);
    return fits ? arrayOf(types.string, list.containsNull) : undefined;
  },
};

const arrayOfArrays: Param = {
  expects: "an array of arrays",
  accept: (type) => (type.kind === "array" && type.element.kind === "array" ? type : undefined),
};

/** The type of an array after it gains a value. */
const holding = (items: Term, value: Term, gaps = false): DataType =>
  nested.mergedType([items, { type: arrayOf(value.type, gaps || value.nullable) }]);

const adding = (
  name: string,
  end: string,
  write: (list: string, one: string) => string,
): FunctionEntry =>
  define({
    name,
    kind: "scalar",
    summary: `An array with one more element at its ${end}.`,
    neverFails: true,
    params: [nested.array, element],
    unify: nested.elementAlike,
    returns: ([items, value]) => holding(items, value),
    nullable: ([items]) => items.nullable,
    duckdb: ([items, value]) => write(`${items}`, `[${value}]`),
  });

function zippedType(names: readonly string[], lists: readonly Term[]): DataType {
  const fields = lists.map((list, i) => ({
    name: defined(names[i]),
    type: nested.arrayType(list).element,
    nullable: true,
  }));
  return arrayOf(structOf(fields), false);
}

function zipped(lists: readonly Operand[]): string {
  const present = lists.map((list) => `${list} IS NOT NULL`).join(" AND ");
  // DuckDB pads with null structs whose fields still hold values. Passing through a CASE clears them.
  const rows = mapList(`list_zip(${lists.join(", ")})`, (row) =>
    packedFields(lists.map((_, i) => unlessNull(`${row}[${i + 1}]`, `${row}[${i + 1}]`))),
  );
  return `CASE WHEN ${present} THEN ${rows} END`;
}

function joined(parts: string, separator: Operand): string {
  const glued = (list: string, between: string): string =>
    `coalesce(list_aggr(${list}, 'string_agg', ${between}), '')`;
  if (separator.term.kind === "constant") return glued(parts, `${separator}`);
  // DuckDB joins only by a constant.
  return once(separator, (between) => {
    const prefixed = mapList(parts, (part) => `${between} || ${part}`);
    return `substr(${glued(prefixed, "''")}, length(${between}) + 1)`;
  });
}

export const arrayFunctions: readonly FunctionEntry[] = [
  adding("array_append", "end", (list, one) => `(${list} || ${one})`),
  adding("array_prepend", "start", (list, one) => `(${one} || ${list})`),
  define({
    name: "array_insert",
    kind: "scalar",
    summary:
      "An array with a value put at a position from 1, or from the end if that is negative. " +
      "Nulls fill any gap.",
    params: [nested.array, param.integer, element],
    unify: nested.elementAlike,
    returns: ([items, , value]) => holding(items, value, true),
    nullable: ([items, position]) => items.nullable || position.nullable,
    duckdb: ([items, position, value]) => {
      const before = `if(${position} > 0, ${position} - 1, len(${items}) + ${position} + 1)`;
      return (
        `CASE WHEN ${items} IS NULL OR ${position} IS NULL THEN NULL ` +
        `WHEN ${position} = 0 THEN ${indexOfZero} ` +
        `WHEN ${before} < 0 THEN list_resize([${value}], 1 - ${before}) || ${items} ` +
        `ELSE list_resize(${items}, ${before}) || [${value}] || (${items})[${before} + 1:] END`
      );
    },
  }),
  define({
    name: "array_remove",
    kind: "scalar",
    summary: "An array without the elements that equal a value.",
    neverFails: true,
    params: [nested.comparableArray, element],
    unify: nested.elementAlike,
    returns: ([items]) => items.type,
    duckdb: ([items, value]) =>
      once(value, (unwanted) =>
        unlessNull(
          unwanted,
          filterList(`${items}`, (each) => `${each} IS DISTINCT FROM ${unwanted}`),
        ),
      ),
  }),
  define({
    name: "array_compact",
    kind: "scalar",
    summary: "An array without its nulls.",
    neverFails: true,
    params: [nested.array],
    returns: ([items]) => arrayOf(nested.arrayType(items).element, false),
    duckdb: ([items]) => withoutNulls(`${items}`),
  }),
  define({
    name: "array_repeat",
    kind: "scalar",
    summary: "An array that holds a value a number of times.",
    params: [param.anything, param.integer],
    returns: ([value]) => arrayOf(value.type, value.nullable),
    nullable: ([, count]) => count.nullable,
    duckdb: ([value, count]) => `repeat([${value}], ${count})`,
  }),
  define({
    name: "array_join",
    kind: "scalar",
    summary: "An array's elements with a separator between them. Nulls are replaced, or skipped.",
    neverFails: true,
    params: [arrayOfText, param.value(param.string), param.optional(param.value(param.string))],
    returns: types.string,
    duckdb: ([items, separator, forNull]) => {
      const parts =
        forNull === undefined
          ? `${items}`
          : once(forNull, (text) => mapList(`${items}`, (each) => `coalesce(${each}, ${text})`));
      const tests = [items, separator, forNull].flatMap((arg) =>
        arg?.nullable === true ? [`${arg} IS NOT NULL`] : [],
      );
      return `CASE WHEN ${tests.join(" AND ") || "true"} THEN ${joined(parts, separator)} END`;
    },
  }),
  define({
    name: "slice",
    kind: "scalar",
    summary:
      "Up to `length` elements of an array, from a position that counts from 1, " +
      "or from the end if it is negative.",
    params: [nested.array, param.integer, param.integer],
    returns: ([items]) => items.type,
    duckdb: ([items, start, length]) => {
      const first = `if(${start} > 0, ${start}, len(${items}) + ${start} + 1)`;
      const zero = fail(
        "INVALID_PARAMETER_VALUE.START",
        "A slice cannot start at 0. The first element is 1, and the last is -1.",
      );
      const negative = fail("INVALID_PARAMETER_VALUE.LENGTH", "A slice cannot have the length ", {
        sql: `${length}`,
      });
      return (
        `CASE WHEN ${items} IS NULL OR ${start} IS NULL OR ${length} IS NULL THEN NULL ` +
        `WHEN ${start} = 0 THEN ${zero} WHEN ${length} < 0 THEN ${negative} ` +
        `WHEN ${first} < 1 THEN [] ELSE list_slice(${items}, ${first}, ${first} + ${length} - 1) END`
      );
    },
  }),
  define({
    name: "flatten",
    kind: "scalar",
    summary: "The elements of an array's arrays, in order. Null if one of them is null.",
    neverFails: true,
    params: [arrayOfArrays],
    returns: ([items]) => nested.arrayType(items).element,
    nullable: ([items]) => items.nullable || nested.arrayType(items).containsNull,
    duckdb: ([items]) =>
      nested.arrayType(items).containsNull
        ? bind(`${items}`, (all) => `CASE WHEN NOT ${holdsNull(all)} THEN flatten(${all}) END`)
        : `flatten(${items})`,
  }),
  define({
    name: "arrays_zip",
    kind: "scalar",
    summary: "An array of structs of the elements at each position. Nulls pad the shorter arrays.",
    neverFails: true,
    params: [],
    rest: nested.array,
    returns: (lists) =>
      zippedType(
        lists.map((list, i) => ownName(list) ?? String(i)),
        lists,
      ),
    duckdb: zipped,
  }),
  define({
    name: "named_arrays_zip",
    kind: "scalar",
    summary: "`arrays_zip` of fields' names and arrays in turn.",
    internal: true,
    neverFails: true,
    params: [],
    rest: {
      ...nested.array,
      accept: (type) => (type.kind === "string" ? type : nested.array.accept(type)),
    },
    unify: (args) => {
      const fits = unzip(args)[1].every(({ type }) => nested.array.accept(type));
      return fits ? args.map(({ type }) => type) : undefined;
    },
    returns: (args) => zippedType(unzip(args)[0].map(fieldName), unzip(args)[1]),
    display: (args) => `arrays_zip(${unzip(args)[1].join(", ")})`,
    duckdb: (args) => zipped(unzip(args)[1]),
    spark: (args) => `arrays_zip(${unzip(args)[1].join(", ")})`,
  }),
];
