import type { Alike, NullIn, Orderable, Text } from "../columns/values.js";
import type {
  ArrayColumn,
  ComparableArray,
  Elements,
  Joined,
  Keys,
  LikeColumn,
  MapColumn,
  Mapped,
  SoughtIn,
  Strict,
} from "./nested-values.js";
import type { ColumnOf, Named, RowWise } from "./signatures.js";
import type { Checked } from "../rows/problem.js";

/** One entry of a map. */
export type Entry<Key, Value> = { key: Key; value: Value } & {};

type Part<E, Name> = E extends null ? never : E[Name & keyof E];

type OtherFields<E> = E extends null ? never : Exclude<keyof E, "key" | "value">;

/** Functions of maps. */
export interface MapFunctions {
  /** The keys of a map. */
  readonly mapKeys: <Arg extends MapColumn>(map: Arg) => Strict<Named<Arg>, Keys<Arg>[]>;
  /** The values of a map. */
  readonly mapValues: <Arg extends MapColumn>(map: Arg) => Strict<Named<Arg>, Mapped<Arg>[]>;
  /** The entries of a map, as structs of `key` and `value`. */
  readonly mapEntries: <Arg extends MapColumn>(
    map: Arg,
  ) => Strict<Named<Arg>, Entry<Keys<Arg>, Mapped<Arg>>[]>;
  /** Whether a map has a key. */
  readonly mapContainsKey: <Arg extends MapColumn, Key extends SoughtIn<Arg, Keys<Arg>>>(
    map: Arg,
    key: Key,
  ) => Strict<Named<Arg> | Key, boolean>;
  /** A map of two equally long arrays. A null or repeated key is an error. */
  readonly mapFromArrays: <K extends ComparableArray, V extends ArrayColumn>(
    keys: K,
    values: V,
  ) => Strict<Named<K | V>, Map<Exclude<Elements<K>, null>, Elements<V>>>;
  /** A map of an array of structs of `key` and `value`. Null if a struct is null. */
  readonly mapFromEntries: <Arg extends ArrayColumn<Entry<Orderable | null, unknown> | null>>(
    entries: Checked<
      Arg,
      [OtherFields<Elements<Arg>>] extends [never] ? never : "An entry has only a key and a value."
    >,
  ) => Strict<
    Named<Arg>,
    | Map<Exclude<Part<Elements<Arg>, "key">, null>, Part<Elements<Arg>, "value">>
    | NullIn<Elements<Arg>>
  >;
  /** The entries of several maps. A key that two of them have is an error. */
  readonly mapConcat: <
    First extends MapColumn,
    Rest extends LikeColumn<First, ReadonlyMap<Alike<Keys<First>>, Alike<Mapped<First>> | null>>[],
  >(
    first: First,
    ...rest: Rest
  ) => Strict<
    Named<First | Rest[number]>,
    Map<Joined<Keys<First>, Keys<Rest[number]>>, Joined<Mapped<First>, Mapped<Rest[number]>>>
  >;
  /** A map from text such as `a:1,b:2`. The delimiters are regular expressions. */
  readonly strToMap: RowWise<
    [text: ColumnOf<Text>, betweenPairs?: string, withinPair?: string],
    Map<string, string | null>
  >;
}
