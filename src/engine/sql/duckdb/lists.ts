import { type DataType, isFloating } from "../../types/data-type.js";
import type { Operand } from "../dialect.js";
import { bind, lambda, mapList } from "./binding.js";
import { fieldOf, packed } from "./nested.js";
import { orderKey } from "./order-key.js";

type Direction = "ASC" | "DESC";

/** Evaluates an operand once for each row, for a `body` that reads it inside a lambda. */
export const once = (value: Operand, body: (name: string) => string): string =>
  value.term.kind === "attribute" || value.term.kind === "constant"
    ? body(`${value}`)
    : bind(`${value}`, body);

/** The elements that pass a test. */
export const filterList = (list: string, keep: (element: string) => string): string =>
  `list_filter(${list}, ${lambda(1, keep)})`;

export const withoutNulls = (list: string): string =>
  filterList(list, (element) => `${element} IS NOT NULL`);

export const holdsNull = (list: string): string => `(list_position(${list}, NULL) IS NOT NULL)`;

/** The first of each value, in order. DuckDB's own function drops nulls and shuffles the rest. */
export const distinct = (list: string): string =>
  `list_filter(${list}, ${lambda(2, (element, at) => `list_position(${list}, ${element}) = ${at}`)})`;

/** A list in a stable order of keys. DuckDB's `list_grade_up` fails on a constant list. */
export function sortedByKey(
  list: string,
  key: (element: string) => string,
  direction: Direction = "ASC",
): string {
  const sign = direction === "ASC" ? "" : "-";
  const keyed = lambda(2, (element, at) => packed([key(element), `${sign}${at}`]));
  return mapList(
    `list_sort(list_transform(${list}, ${keyed}), '${direction}')`,
    (pair) => `${list}[${sign}${fieldOf(pair, 1)}]`,
  );
}

/** An array in Spark's order. */
export function sorted(
  list: Operand,
  element: DataType,
  direction: Direction,
  nulls: "FIRST" | "LAST",
): string {
  // DuckDB's sort rebuilds values from their keys, which loses the sign of a zero.
  if (!isFloating(element) && !hasOwnOrder(element)) {
    return `list_sort(${list}, '${direction}', 'NULLS ${nulls}')`;
  }
  const isGreater = (direction === "ASC") === (nulls === "FIRST") ? "IS NOT NULL" : "IS NULL";
  const key = (each: string): string => packed([`${each} ${isGreater}`, orderKey(each, element)]);
  return once(list, (all) => sortedByKey(all, key, direction));
}

/** Whether Spark orders values of this type otherwise than DuckDB does. */
export const hasOwnOrder = (type: DataType): boolean => orderKey("", type) !== "";

/** Spark keeps no negative zero among a map's keys or a set's members. */
export const withPlainZeros = (list: string, element: DataType): string =>
  isFloating(element) ? mapList(list, (it) => `if(${it} = 0, abs(${it}), ${it})`) : list;

/** A map of two lists. DuckDB itself refuses a null key and a repeated one. */
export const mapFrom = (keys: string, values: string, key: DataType): string =>
  `map(${withPlainZeros(keys, key)}, ${values})`;
