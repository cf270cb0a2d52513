import { defined } from "../../errors/defined.js";
import { attributesOf } from "../../plan/term.js";
import type { Operand } from "../dialect.js";
import { lambda, mapList } from "./binding.js";
import { sortedByKey } from "./lists.js";
import { fieldOf, packed } from "./nested.js";

/** Whether the body of a user's lambda reads one of its parameters. */
function reads({ term }: Operand, index: number): boolean {
  if (term.kind !== "abstraction") return false;
  return attributesOf(term.args[0]).some(({ id }) => id === term.params[index]?.id);
}

/** The body of a user's lambda, with its parameters set to `values`. One that is left out is in scope. */
export const applied = (fn: Operand, values: readonly (string | undefined)[]): string =>
  values.reduceRight<string>(
    (body, value, i) =>
      value === undefined || !reads(fn, i)
        ? body
        : `list_transform([${value}], lambda ${defined(fn.params[i])}: ${body})[1]`,
    `${fn}`,
  );

/** A user's lambda of an element and its index from 0, as DuckDB's, whose index is from 1. */
export function overElements(fn: Operand): string {
  const element = defined(fn.params[0]);
  if (!reads(fn, 1)) return `lambda ${element}: ${fn}`;
  const at = `${element}_at`;
  return `lambda ${element}, ${at}: ${applied(fn, [undefined, `CAST(${at} - 1 AS INTEGER)`])}`;
}

/**
 * Folds a list from `start`. DuckDB's own fold needs one type for the state and the elements, so
 * each travels in a pair with room for the other. `absent` holds a typed null of each.
 */
export function foldList(
  list: string,
  start: string,
  absent: { readonly state: string; readonly element: string },
  step: (state: string, element: string) => string,
): string {
  const pairs = mapList(list, (element) => packed([absent.state, element]));
  const next = (done: string, pair: string): string =>
    packed([step(fieldOf(done, 0), fieldOf(pair, 1)), absent.element]);
  const all = `[${packed([start, absent.element])}] || ${pairs}`;
  return fieldOf(`list_reduce(${all}, ${lambda(2, next)})`, 0);
}

/**
 * A list in the order of a user's comparator. An element's rank is the number of those that come
 * before it, which takes a comparison for each pair.
 */
export function sortedBy(list: string, compare: Operand, onNull: string): string {
  const rank = (element: string): string => {
    const isBefore = (other: string): string =>
      `coalesce(${applied(compare, [other, element])}, ${onNull}) < 0`;
    return `len(list_filter(${list}, ${lambda(1, isBefore)}))`;
  };
  return `CASE WHEN len(${list}) > 1 THEN ${sortedByKey(list, rank)} ELSE ${list} END`;
}
