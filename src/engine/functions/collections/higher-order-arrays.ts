import { defined } from "../../errors/defined.js";
import { AnalysisError } from "../../errors/errors.js";
import { mayFail } from "../../plan/may-fail.js";
import type { Term } from "../../plan/term.js";
import type { Operand } from "../../sql/dialect.js";
import { applied, foldList, overElements, sortedBy } from "../../sql/duckdb/apply-lambda.js";
import { bind, bindAll, mapList } from "../../sql/duckdb/binding.js";
import { holdsNull, once, sorted } from "../../sql/duckdb/lists.js";
import { literal } from "../../sql/duckdb/literal.js";
import { unlessNull } from "../../sql/duckdb/nested.js";
import { fail } from "../../sql/duckdb/text.js";
import { commonType } from "../../types/coercion.js";
import { arrayOf, type DataType, type Field, innerTypes, types } from "../../types/data-type.js";
import { define, type FunctionEntry, type Param } from "../entry.js";
import * as param from "../params.js";
import { callback, elementSlot, indexSlot, slot, slotsOf } from "./lambda-params.js";
import * as nested from "./nested-params.js";

const ofElement = (result: Param): Param =>
  callback(result, 1, 2, ([items]) => [elementSlot(items), indexSlot]);

const nullWithArray = ([items]: readonly [Term, ...Term[]]): boolean => items.nullable;

const absent = (items: Operand, state: DataType): { state: string; element: string } => ({
  state: literal(null, state),
  element: literal(null, nested.arrayType(items).element),
});

/** `exists` or `forall`: the first result that is `decisive` settles it, and ends the search. */
const quantifier = (name: string, decisive: boolean, summary: string): FunctionEntry =>
  define({
    name,
    kind: "scalar",
    summary,
    neverFails: true,
    params: [nested.array, callback(param.boolean, 1, 1, ([items]) => [elementSlot(items)])],
    returns: types.boolean,
    duckdb: ([items, test]) => {
      const [settled, open] = [String(decisive), String(!decisive)];
      if (mayFail(test.term)) {
        return foldList(`${items}`, open, absent(items, types.boolean), (state, element) => {
          const next = `${state} ${decisive ? "OR" : "AND"} ${applied(test, [element])}`;
          return `CASE WHEN ${state} = ${settled} THEN ${settled} ELSE ${next} END`;
        });
      }
      const verdict = (results: string): string =>
        `(list_contains(${results}, ${settled}) = ${settled})`;
      const results = `list_transform(${items}, ${overElements(test)})`;
      if (!test.nullable) return verdict(results);
      return bind(
        results,
        (all) =>
          `CASE WHEN list_contains(${all}, ${settled}) OR NOT ${holdsNull(all)} THEN ${verdict(all)} END`,
      );
    },
  });

const MAX_STATE_DEPTH = 16;

const depthOf = (type: DataType): number => 1 + Math.max(0, ...innerTypes(type).map(depthOf));

/** The state must also hold what the step gives, as when doubles are added to a 0. */
function widenState([state, ...others]: readonly Field[], result: Term): Field[] {
  const { type, nullable } = defined(state);
  const wider = commonType([type, result.type]) ?? type;
  if (depthOf(wider) > MAX_STATE_DEPTH) {
    throw new AnalysisError({
      errorClass: "DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE",
      message: "The function of aggregate must give a value of its state's type, and not nest it.",
    });
  }
  return [slot(wider, nullable || result.nullable), ...others];
}

const stateOf = (merge: Term): Field => defined(slotsOf(merge)[0]);

const folding = (name: string, summary: string): FunctionEntry =>
  define({
    name,
    kind: "scalar",
    summary,
    params: [
      nested.array,
      param.value(param.anything),
      callback(
        param.anything,
        2,
        2,
        ([items, start]) => [start && slot(start.type, start.nullable), elementSlot(items)],
        widenState,
      ),
      param.optional(callback(param.anything, 1, 1, ([, , merge]) => [slotsOf(merge)[0]])),
    ],
    unify: ([items, , merge]) => {
      const { type } = stateOf(merge);
      return commonType([type, merge.type]) && [items.type, type, type];
    },
    returns: ([, , merge, finish]) => (finish ?? stateOf(merge)).type,
    nullable: ([items, , merge, finish]) => items.nullable || (finish ?? stateOf(merge)).nullable,
    duckdb: ([items, start, merge, finish]) =>
      once(items, (list) => {
        const state = foldList(list, `${start}`, absent(items, start.type), (...values) =>
          applied(merge, values),
        );
        return unlessNull(list, finish === undefined ? state : applied(finish, [state]));
      }),
  });

const arraySortBy = define({
  name: "array_sort",
  kind: "scalar",
  summary: "An array in the order of a comparator.",
  // A fraction, as `a.sub(b)` gives, keeps its sign. Spark itself takes only an integer.
  params: [nested.array, param.double],
  returns: ([items]) => items.type,
  nullable: nullWithArray,
  spark: ([items, compare]) =>
    `array_sort(${items}, (${compare.params.join(", ")}) -> CAST(sign(${compare}) AS INT))`,
  duckdb: ([items, compare]) => {
    const onNull = fail("COMPARATOR_RETURNS_NULL", "The comparator of array_sort gave null.");
    return once(items, (list) => sortedBy(list, compare, onNull));
  },
});

export const higherOrderArrayFunctions: readonly FunctionEntry[] = [
  define({
    name: "transform",
    kind: "scalar",
    summary: "An array of a function's result for each element, and its index from 0.",
    neverFails: true,
    params: [nested.array, ofElement(param.anything)],
    returns: ([, change]) => arrayOf(change.type, change.nullable),
    nullable: nullWithArray,
    duckdb: ([items, change]) => `list_transform(${items}, ${overElements(change)})`,
  }),
  define({
    name: "filter",
    kind: "scalar",
    summary: "The elements of an array for which a function of each, and its index from 0, holds.",
    neverFails: true,
    params: [nested.array, ofElement(param.boolean)],
    returns: ([items]) => items.type,
    nullable: nullWithArray,
    duckdb: ([items, keep]) => `list_filter(${items}, ${overElements(keep)})`,
  }),
  quantifier("exists", true, "Whether a function holds for some element of an array."),
  quantifier("forall", false, "Whether a function holds for every element of an array."),
  folding(
    "aggregate",
    "Merges an array's elements into a state, from a start. A last function can finish the result.",
  ),
  folding("reduce", "The same as `aggregate`."),
  define({
    name: "zip_with",
    kind: "scalar",
    summary: "A function's result for the elements at each position. Nulls pad the shorter array.",
    neverFails: true,
    params: [
      nested.array,
      nested.array,
      callback(param.anything, 2, 2, (lists) => lists.map((list) => elementSlot(list, true))),
    ],
    returns: ([, , merge]) => arrayOf(merge.type, merge.nullable),
    nullable: ([left, right]) => left.nullable || right.nullable,
    duckdb: ([left, right, merge]) =>
      bindAll({ a: `${left}`, b: `${right}` }, ({ a, b }) => {
        // DuckDB's list_zip pads with null structs whose fields still hold values.
        const merged = mapList(`generate_series(1, greatest(len(${a}), len(${b})))`, (at) =>
          applied(merge, [`${a}[${at}]`, `${b}[${at}]`]),
        );
        return `CASE WHEN ${a} IS NOT NULL AND ${b} IS NOT NULL THEN ${merged} END`;
      }),
  }),
  define({
    name: "array_sort",
    kind: "scalar",
    summary:
      "An array from its least element up, nulls last, or in the order of a comparator " +
      "that gives a negative number, 0 or a positive one.",
    embeddedLimits: "A comparator is called on every pair of elements, in both orders.",
    neverFails: true,
    overload: (args) => (args.length === 2 ? arraySortBy : undefined),
    params: [
      nested.comparableArray,
      param.optional(
        callback(param.double, 2, 2, ([items]) => [elementSlot(items), elementSlot(items)]),
      ),
    ],
    returns: ([items]) => items.type,
    duckdb: ([items]) => sorted(items, nested.arrayType(items).element, "ASC", "LAST"),
  }),
];
