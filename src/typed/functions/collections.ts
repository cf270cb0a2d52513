import type { IfTyped, KindOf, ValueOf } from "../columns/typed.js";
import type { ColumnOf, GeneratorColumn, Named } from "./signatures.js";

type ElementOf<V> = (V & readonly unknown[])[number];

/** Functions of arrays. */
export interface CollectionFunctions {
  /**
   * One row for each element of an array, and none for an empty array or a null.
   *
   * @example
   * lines.select((c) => ({ word: f.explode(f.split(c.value, " ")) }));
   */
  readonly explode: <Arg extends ColumnOf<readonly unknown[]>>(
    array: Arg,
  ) => IfTyped<Named<Arg>, GeneratorColumn<ElementOf<NonNullable<ValueOf<Arg>>>, KindOf<Arg>>>;
}
