import { defined } from "../../errors/defined.js";
import type { Term } from "../../plan/term.js";
import { bind } from "../../sql/duckdb/binding.js";
import * as lists from "../../sql/duckdb/lists.js";
import { arrayOf, types } from "../../types/data-type.js";
import { type CallSite, define, type FunctionEntry } from "../entry.js";
import * as param from "../params.js";
import * as nested from "./nested-params.js";

const total = { kind: "scalar", neverFails: true } as const;

const search = {
  ...total,
  params: [nested.comparableArray, param.value(param.anything)],
  unify: nested.elementAlike,
} as const;

const ofTwoArrays = {
  ...total,
  params: [nested.comparableArray, nested.comparableArray],
  unify: nested.arraysAlike,
} as const;

const hasNulls = (arg: Term): boolean =>
  arg.nullable || (arg.type.kind === "array" && arg.type.containsNull);

const asSet = (list: string, call: CallSite): string =>
  bind(lists.withPlainZeros(list, nested.arrayType(call).element), lists.distinct);

/** The distinct elements of one array that are, or are not, in another. */
const sifting = (name: string, wanted: boolean, summary: string): FunctionEntry =>
  define({
    ...ofTwoArrays,
    name,
    summary,
    returns: ([first, second]) => {
      const { element, containsNull } = nested.arrayType(first);
      return arrayOf(element, containsNull && (!wanted || nested.arrayType(second).containsNull));
    },
    duckdb: ([first, second], call) =>
      lists.once(second, (other) => {
        const test = (each: string): string =>
          `list_position(${other}, ${each}) IS ${wanted ? "NOT NULL" : "NULL"}`;
        const kept = asSet(lists.filterList(`${first}`, test), call);
        return `CASE WHEN ${other} IS NOT NULL THEN ${kept} END`;
      }),
  });

const extreme = (name: "min" | "max", adjective: string): FunctionEntry =>
  define({
    ...total,
    name: `array_${name}`,
    summary: `The ${adjective} element of an array, or null if it has only nulls or nothing.`,
    params: [nested.comparableArray],
    returns: ([items]) => nested.arrayType(items).element,
    nullable: true,
    duckdb: ([items]) => {
      const { element } = nested.arrayType(items);
      if (!lists.hasOwnOrder(element)) return `list_${name}(${items})`;
      return `${lists.sorted(items, element, name === "min" ? "ASC" : "DESC", "LAST")}[1]`;
    },
  });

export const arrayComparisonFunctions: readonly FunctionEntry[] = [
  define({
    ...search,
    name: "array_contains",
    summary: "Whether an array holds a value. Null if it does not, but holds a null.",
    returns: types.boolean,
    nullable: ([items, value]) => hasNulls(items) || value.nullable,
    duckdb: ([items, value]) =>
      nested.arrayType(items).containsNull
        ? `(list_contains(${items}, ${value}) OR if(${lists.holdsNull(`${items}`)}, NULL, false))`
        : `list_contains(${items}, ${value})`,
  }),
  define({
    ...search,
    name: "array_position",
    summary: "The position from 1 of a value's first occurrence in an array, or 0.",
    returns: types.long,
    duckdb: ([items, value]) =>
      `CASE WHEN ${items} IS NOT NULL AND ${value} IS NOT NULL ` +
      `THEN coalesce(list_position(${items}, ${value}), 0) END`,
  }),
  define({
    ...ofTwoArrays,
    name: "arrays_overlap",
    summary: "Whether two arrays share a value. Null if only a null in one of them might match.",
    returns: types.boolean,
    nullable: (args) => args.some(hasNulls),
    duckdb: ([first, second]) => {
      const either = `${lists.holdsNull(`${first}`)} OR ${lists.holdsNull(`${second}`)}`;
      const unsure = `len(${first}) > 0 AND len(${second}) > 0 AND (${either})`;
      return `(list_has_any(${first}, ${second}) OR if(${unsure}, NULL, false))`;
    },
  }),
  define({
    ...total,
    name: "array_distinct",
    summary: "The first of each value in an array, in order.",
    params: [nested.comparableArray],
    returns: ([items]) => items.type,
    duckdb: ([items], call) => asSet(`${items}`, call),
  }),
  define({
    ...ofTwoArrays,
    name: "array_union",
    summary: "The distinct elements of two arrays.",
    returns: nested.mergedType,
    duckdb: ([first, second], call) => asSet(`${first} || ${second}`, call),
  }),
  sifting("array_intersect", true, "The distinct elements of an array that another also has."),
  sifting("array_except", false, "The distinct elements of an array that another lacks."),
  extreme("min", "least"),
  extreme("max", "greatest"),
  define({
    ...total,
    name: "sort_array",
    summary: "An array from its least element up, nulls first, or with `false` the other way.",
    params: [nested.comparableArray, param.withDefault(param.constant(param.boolean), true)],
    returns: ([items]) => items.type,
    duckdb: ([items, { term }]) => {
      const ascending = defined(term.kind === "constant" ? term : undefined).value;
      if (ascending === null) return "NULL";
      const { element } = nested.arrayType(items);
      return ascending === true
        ? lists.sorted(items, element, "ASC", "FIRST")
        : lists.sorted(items, element, "DESC", "LAST");
    },
  }),
];
