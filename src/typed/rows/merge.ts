// Values from several columns meet in a union, a join's key or an unpivot. Each rule here takes
// the union of their types.
import type { FamilyOf } from "../columns/values.js";
import type { IsUnion } from "./names.js";

type AnyMap = ReadonlyMap<unknown, unknown>;

type ShapeOf<V> =
  FamilyOf<V> extends "nested"
    ? V extends readonly unknown[]
      ? "array"
      : V extends AnyMap
        ? "map"
        : "struct"
    : FamilyOf<V>;

type Shapes<V> = V extends null ? never : ShapeOf<V>;
type Elements<V> = V extends readonly (infer Element)[] ? Element : never;
type MapKeys<V> = V extends ReadonlyMap<infer Key, unknown> ? Key : never;
type MapValues<V> = V extends ReadonlyMap<unknown, infer Value> ? Value : never;
type FieldNames<V> = V extends null ? never : keyof V;
type FieldValues<V, Name> = V extends null ? never : V[Name & keyof V];

type FieldsDiffer<V, Name = FieldNames<V>> = Name extends keyof Exclude<V, null>
  ? Differ<FieldValues<V, Name>>
  : true;

/** `true` if the values `V` cannot share a column, and otherwise `never`. */
export type Differ<V, Shape = Shapes<V>> = [Shape] extends [never]
  ? never
  : [Shape] extends ["array"]
    ? Differ<Elements<V>>
    : [Shape] extends ["map"]
      ? Differ<MapKeys<V>> | Differ<MapValues<V>>
      : [Shape] extends ["struct"]
        ? FieldsDiffer<V>
        : IsUnion<Shape>;

/** The one type that holds the values `V`, with the nulls and enum members of all, at any depth. */
export type Merged<V, Shape = Shapes<V>> = [Shape] extends [never]
  ? V
  : [Shape] extends ["array"]
    ? Merged<Elements<V>>[] | Extract<V, null>
    : [Shape] extends ["map"]
      ? Map<Merged<MapKeys<V>>, Merged<MapValues<V>>> | Extract<V, null>
      : [Shape] extends ["struct"]
        ? ({ [Name in FieldNames<V>]: Merged<FieldValues<V, Name>> } & {}) | Extract<V, null>
        : V;

/** `Merged`, for a function's result. The compiler settles it at once for a generic number or string. */
export type InOneColumn<V> = [V & object] extends [never] ? V : Merged<V>;
