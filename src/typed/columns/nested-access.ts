import type { Item, Nulls, Struct, Subscript } from "../functions/nested-values.js";
import type { IsOpen, IsUnion } from "../rows/names.js";
import type { NearestName } from "../rows/nearest-name.js";
import type { Problem } from "../rows/problem.js";
import type { Column } from "./column.js";
import type { Receiver } from "./operands.js";
import type { Computed, Kind } from "./typed.js";

/** The names of a struct's fields, or of those of an array's structs. */
type FieldNames<V> = V extends readonly (infer Element)[]
  ? keyof (Element & {})
  : V extends null
    ? never
    : keyof V;

type FieldOf<V, Name> = V extends null ? null : V[Name & keyof V];

type FieldValue<V, Name> = V extends readonly (infer Element)[]
  ? FieldOf<Element, Name>[]
  : FieldOf<V, Name>;

type NoField<Name extends string, Names> = [NearestName<Name, Names>] extends [never]
  ? `No field named '${Name}'.`
  : `No field named '${Name}'. Did you mean '${NearestName<Name, Names>}'?`;

/** A parameter that takes one of `Names`. Its first branch feeds completion. */
type FieldName<Name extends string, Names> = string extends Name
  ? Names
  : [IsOpen<Name> | IsUnion<Name>] extends [never]
    ? Name extends Names
      ? Name
      : Problem<NoField<Name, Names>>
    : Problem<"A field's name must be one string literal.">;

/** The methods that read a part of a struct, an array or a map. */
export interface NestedAccess {
  /**
   * A field of a struct, or that field of each struct in an array.
   *
   * @example
   * people.select((c) => ({ city: c.address.getField("city") }));
   */
  getField<
    V extends Struct | readonly (Struct | null)[] | null,
    K extends Kind,
    Name extends string,
  >(
    this: Receiver<"Only a struct, or an array of structs, has fields.", V, K>,
    name: FieldName<Name, FieldNames<V>>,
  ): Column<FieldValue<V, Name>, K>;

  /** An array's element by its index from 0, which must be there, or a map's value by its key. */
  getItem<
    V extends readonly unknown[] | ReadonlyMap<unknown, unknown> | null,
    K extends Kind,
    O extends Subscript<V>,
  >(
    this: Receiver<"Only an array or a map has items. For a struct, use getField().", V, K>,
    key: O,
  ): Computed<Item<V> | Nulls<O>, K, O>;
}
