import type { Term } from "../../plan/term.js";
import { commonType } from "../../types/coercion.js";
import { type DataType, type Field, types } from "../../types/data-type.js";
import type { LambdaRule, Param } from "../entry.js";
import * as nested from "./nested-params.js";

export const slot = (type: DataType, nullable: boolean): Field => ({ name: "x", type, nullable });

/** A parameter that takes a function, whose result must pass `result`. */
export const callback = (
  result: Param,
  least: number,
  most: number,
  takes: (earlier: readonly Term[]) => readonly (Field | undefined)[],
  widen?: LambdaRule["widen"],
): Param => ({
  expects: `a function that gives ${result.expects}`,
  accept: result.accept,
  lambda: {
    least,
    most,
    takes: (earlier) => {
      const fields = takes(earlier);
      return fields.every((field) => field !== undefined) ? fields : undefined;
    },
    ...(widen && { widen }),
  },
});

export const indexSlot = slot(types.integer, false);

/** An array's element, as a lambda's parameter. `padded` makes it nullable. */
export function elementSlot(items: Term | undefined, padded = false): Field | undefined {
  const type = items && nested.array.accept(items.type);
  return type?.kind === "array" ? slot(type.element, padded || type.containsNull) : undefined;
}

/** The key that some maps have in common, and each one's value, as a lambda's parameters. */
export function entrySlots(maps: readonly Term[]): (Field | undefined)[] {
  const given = maps.map(({ type }) => nested.map.accept(type));
  if (!given.every((type) => type?.kind === "map")) return [undefined];
  const key = commonType(given.map((type) => type.key));
  const values = given.map((type) => slot(type.value, maps.length > 1 || type.valueContainsNull));
  return [key && slot(key, false), ...values];
}

/** The parameters of an argument that is a function. */
export const slotsOf = (fn: Term | undefined): readonly Field[] =>
  fn?.kind === "abstraction" ? fn.params : [];
