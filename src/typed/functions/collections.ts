import type { IfTyped, Typed, Untyped, ValueOf } from "../columns/typed.js";
import type { Orderable } from "../columns/values.js";
import type { KeyProblems } from "../rows/names.js";
import type { Checked, Problem } from "../rows/problem.js";
import type { ArrayFunctions } from "./arrays.js";
import type { Plain } from "./basics.js";
import type { GeneratorFunctions } from "./generators.js";
import type { HigherOrderFunctions } from "./higher-order.js";
import type { MapFunctions } from "./maps.js";
import type {
  AnyValue,
  ArrayColumn,
  Collection,
  Elements,
  Held,
  Item,
  Joined,
  Like,
  Result,
  Strict,
  Subscript,
  Whole,
} from "./nested-values.js";
import type { ColumnOf, Named, RowWise } from "./signatures.js";

/** A parameter that takes an object with a key for each field. */
type Fields<R> = Checked<
  R,
  [keyof R] extends [never] ? "A struct needs at least one field." : KeyProblems<R>
>;

type MapKey =
  | Exclude<Plain, null>
  | Typed<Orderable | null>
  | Untyped
  | Problem<"A key cannot be null or hold a map.">;

/** What can follow an operand where a string is a value. */
type Beside<Operand> = Like<Exclude<Operand, string>, Held<Operand>>;

type SubscriptOf<Arg> = IfTyped<Named<Arg>, Subscript<ValueOf<Arg>>, AnyValue>;

/** Functions of arrays, structs and maps. */
export interface CollectionFunctions
  extends ArrayFunctions, GeneratorFunctions, HigherOrderFunctions, MapFunctions {
  /** An array of the arguments. A string names a column: for a constant, use `f.lit`. */
  readonly array: <
    First extends ColumnOf<unknown> | Plain,
    Rest extends (Like<First, Held<First>> | string)[],
  >(
    first: First,
    ...rest: Rest
  ) => Result<Named<First | Rest[number]>, Joined<Held<First>, Held<Rest[number]>>[]>;
  /**
   * A struct with a field for each key. A string names a column: for a constant, use `f.lit`.
   *
   * @example
   * f.struct({ lat: c.latitude, lon: c.longitude }); // Column<{ lat: number; lon: number }>
   */
  readonly struct: <R extends Readonly<Record<string, ColumnOf<unknown> | Plain>>>(
    fields: Fields<R>,
  ) => Result<Named<R[keyof R]>, { -readonly [Name in keyof R]: Held<R[Name]> }>;
  /**
   * A map of pairs, as `new Map` takes them. A string here is a value. A null or repeated key is
   * an error.
   *
   * @example
   * f.map([["low", c.min], ["high", c.max]]); // Column<Map<string, number>>
   */
  readonly map: <
    Key extends MapKey,
    Value extends AnyValue,
    Rest extends (readonly [Exclude<Beside<Key>, null>, Beside<Value>])[],
  >(
    entries: readonly [readonly [Key, Value], ...Rest],
  ) => Result<
    Key | Value | Rest[number][0 | 1],
    Map<
      Exclude<Joined<Held<Key>, Held<Rest[number][0]>>, null>,
      Joined<Held<Value>, Held<Rest[number][1]>>
    >
  >;
  /**
   * An array of structs of the elements at each position. Nulls pad the shorter arrays.
   *
   * @example
   * f.arraysZip({ day: c.days, price: c.prices });
   */
  readonly arraysZip: <R extends Readonly<Record<string, ArrayColumn>>>(
    arrays: Fields<R>,
  ) => Strict<Named<R[keyof R]>, { -readonly [Name in keyof R]: Elements<R[Name]> | null }[]>;
  /**
   * An array's element by its position from 1, or from the end if that is negative, or a map's
   * value by its key. A position outside the array is an error.
   */
  readonly elementAt: <Arg extends Collection, At extends SubscriptOf<Arg>>(
    collection: Arg,
    at: At,
  ) => Strict<Named<Arg> | At, Item<ValueOf<Arg>>>;
  /** The same as `elementAt`, but null for a position past the end. */
  readonly tryElementAt: <Arg extends Collection, At extends SubscriptOf<Arg>>(
    collection: Arg,
    at: At,
  ) => Result<Named<Arg> | At, Item<ValueOf<Arg>> | null>;
  /** An array's element by its index from 0, or null if there is none. */
  readonly get: <Arg extends ArrayColumn, Index extends Whole>(
    array: Arg,
    index: Index,
  ) => Result<Named<Arg | Index>, Elements<Arg> | null>;
  /** The number of elements in an array, or of entries in a map. */
  readonly size: RowWise<[collection: Collection], number>;
  /** The same as `size`. */
  readonly cardinality: RowWise<[collection: Collection], number>;
}
