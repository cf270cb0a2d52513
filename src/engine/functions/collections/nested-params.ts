import { defined } from "../../errors/defined.js";
import { constant, type Term } from "../../plan/term.js";
import { commonType } from "../../types/coercion.js";
import {
  arrayOf,
  type ArrayType,
  type DataType,
  isOrderable,
  mapOf,
  type MapType,
  types,
} from "../../types/data-type.js";
import { withNullsOf } from "../../types/inner-nulls.js";
import type { Param } from "../entry.js";
import { unifyTerms } from "../unify.js";

export const array: Param = {
  expects: "an array",
  accept: (type) =>
    type.kind === "array" ? type : type.kind === "null" ? arrayOf(type, true) : undefined,
};

export const comparableArray: Param = {
  expects: "an array of values that can be compared, which maps cannot",
  accept: (type) => (isOrderable(type) ? array.accept(type) : undefined),
};

export const map: Param = {
  expects: "a map",
  accept: (type) =>
    type.kind === "map" ? type : type.kind === "null" ? mapOf(type, type, true) : undefined,
};

export const mapKey: Param = {
  expects: "a key, which cannot hold a map",
  accept: (type) => (isOrderable(type) ? type : undefined),
};

export const arrayOfStructs: Param = {
  expects: "an array of structs",
  accept: (type) => (type.kind === "array" && type.element.kind === "struct" ? type : undefined),
};

interface HasType {
  readonly type: DataType;
}

/** The type of an argument that its parameter has accepted as an array. */
export const arrayType = ({ type }: HasType): ArrayType =>
  defined(type.kind === "array" ? type : undefined);

/** The type of an argument that its parameter has accepted as a map. */
export const mapType = ({ type }: HasType): MapType =>
  defined(type.kind === "map" ? type : undefined);

/** The type that holds all of some arguments that are alike but for the nulls that they admit. */
export const mergedType = (args: readonly HasType[]): DataType =>
  defined(commonType(args.map(({ type }) => type)));

/** The common type of a collection's parts and a value. Spark parses no string to get one. */
function sharedType(part: DataType, value: Term): DataType | undefined {
  const type = unifyTerms([constant(null, part), value]);
  const isGuess = value.kind === "constant" && value.guessed === true;
  const parses =
    part.kind === "string" ||
    (value.type.kind === "string" && !(isGuess && part.kind === "decimal"));
  return parses && type?.kind !== "string" ? undefined : type;
}

/** An array of wider elements, which has no null where it had none. */
const withElements = (list: ArrayType, element: DataType): DataType =>
  arrayOf(withNullsOf(list.element, element), list.containsNull);

/** A `unify` rule for an array and, in the last place, a value like its elements. */
export function elementAlike(args: readonly Term[]): DataType[] | undefined {
  const given = args.map(({ type }) => type);
  const list = array.accept(defined(given[0]));
  if (list?.kind !== "array") return given;
  const element = sharedType(list.element, defined(args.at(-1)));
  return element && [withElements(list, element), ...given.slice(1, -1), element];
}

/** A `unify` rule for arrays of one type of element. Each keeps its own nulls. */
export function arraysAlike(args: readonly Term[]): DataType[] | undefined {
  const lists = args.map(({ type }) => array.accept(type));
  if (!lists.every((type) => type?.kind === "array")) return args.map(({ type }) => type);
  const element = commonType(lists.map((list) => list.element));
  return element && lists.map((list) => withElements(list, element));
}

/** A `unify` rule for a map and a key to look up in it. */
export function keyAlike([items, key]: readonly [Term, Term, ...Term[]]): DataType[] | undefined {
  const { type } = items;
  if (type.kind !== "map") return [type, key.type];
  const byText = type.key.kind === types.string.kind || key.type.kind === types.string.kind;
  const shared = sharedType(type.key, key) ?? (byText ? type.key : undefined);
  return shared && [{ ...type, key: shared }, shared];
}
