import { type DataType, isFloating } from "../../types/data-type.js";
import type { Operand } from "../dialect.js";
import { bind, lambda, mapList } from "./binding.js";
import { orderKey } from "./order-key.js";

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

/** A list in Spark's order. `list` is repeated. */
export function sorted(
  list: string,
  element: DataType,
  direction: "ASC" | "DESC",
  nulls: "FIRST" | "LAST",
): string {
  const order = `'${direction}', 'NULLS ${nulls}'`;
  // DuckDB's sort rebuilds values from their keys, which loses the sign of a zero.
  if (!isFloating(element) && !hasOwnOrder(element)) return `list_sort(${list}, ${order})`;
  const keys = hasOwnOrder(element) ? mapList(list, (each) => orderKey(each, element)) : list;
  return `list_select(${list}, list_grade_up(${keys}, ${order}))`;
}

/** Whether Spark orders values of this type otherwise than DuckDB does. */
export const hasOwnOrder = (type: DataType): boolean => orderKey("", type) !== "";

/** A map of two lists. DuckDB itself refuses a null key and a repeated one. */
export function mapFrom(keys: string, values: string, key: DataType): string {
  // Spark stores a negative zero as zero.
  const stored = isFloating(key) ? mapList(keys, (it) => `if(${it} = 0, abs(${it}), ${it})`) : keys;
  return `map(${stored}, ${values})`;
}
