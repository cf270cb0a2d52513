// What the signatures of array, map and struct functions share.
import type { Column } from "../columns/column.js";
import type { LiteralOf } from "../columns/operands.js";
import type { IfTyped, KindOf, Typed, Untyped, ValueOf } from "../columns/typed.js";
import type { Alike, Decimal, Families, NullIn, Orderable, Widened } from "../columns/values.js";
import type { InOneColumn } from "../rows/merge.js";
import type { Problem } from "../rows/problem.js";
import type { Plain } from "./basics.js";
import type { ColumnOf, Named } from "./signatures.js";

export type ArrayColumn<Element = unknown> = ColumnOf<readonly Element[]>;
export type ComparableArray = ArrayColumn<Orderable | null>;
export type MapColumn = ColumnOf<ReadonlyMap<unknown, unknown>>;
export type Collection = ColumnOf<readonly unknown[] | ReadonlyMap<unknown, unknown>>;

/** Any struct's value. A `Date`, a `Map` and an array are none, having no index signature. */
export type Struct = Readonly<Record<string, unknown>>;

/** A number, or a column of numbers. */
export type Whole = number | ColumnOf<number>;

/** Any column or plain value. */
export type AnyValue = Plain | Typed<unknown> | Untyped;

export type ElementOf<V> = V extends readonly (infer Element)[] ? Element : never;
export type KeyOf<V> = V extends ReadonlyMap<infer Key, unknown> ? Key : never;
export type MappedOf<V> = V extends ReadonlyMap<unknown, infer Mapped> ? Mapped : never;

/** The elements of an array column. */
export type Elements<Arg> = ElementOf<ValueOf<Arg>>;
/** The keys of a map column. */
export type Keys<Arg> = KeyOf<ValueOf<Arg>>;
/** The values of a map column. */
export type Mapped<Arg> = MappedOf<ValueOf<Arg>>;

/** The values of a column, or the type of column that holds a plain value. */
export type Held<Arg> = Arg extends { readonly "~value": infer V } ? V : Widened<Arg>;

/** `null` if one of the operands can be null. */
export type Nulls<Operands> = NullIn<ValueOf<Operands>>;

/** The column of `V` that is computed from `Operands`. */
export type Result<Operands, V> = IfTyped<Operands, Column<V, KindOf<Operands>>>;

/** The same, with null wherever an operand is null. */
export type Strict<Operands, V> = Result<Operands, V | Nulls<Operands>>;

/** The values of one column that holds both `V` and `Others`, which are like it. */
export type Joined<V, Others> = [Others] extends [V | null]
  ? V | NullIn<Others>
  : InOneColumn<Widened<V> | Extract<Others, object>> | NullIn<Others>;

type Unlike = Problem<"The values here must be of one type. Cast them.">;

/** A value or a column that can stand beside values `V`, which are those of `Arg` or its parts. */
export type Like<Arg, V> = IfTyped<
  Named<Arg>,
  (Alike<V> & (Plain | Decimal)) | null | Typed<Alike<V> | null> | Untyped | Unlike,
  AnyValue
>;

/** A column of the same shape as `Arg`, whose own values are `V`. */
export type LikeColumn<Arg, V> = IfTyped<Named<Arg>, ColumnOf<V>, ColumnOf<unknown>>;

/** What to look for among values `V`: for an enum, only its members. */
export type Sought<V> =
  | (LiteralOf<V, Families> & (Plain | Decimal))
  | Typed<Alike<V> | null>
  | Untyped
  | Problem<"Look for a value of the type that this collection holds.">;

/** The same in the collection `Arg`, which may be untyped. */
export type SoughtIn<Arg, V> = IfTyped<Named<Arg>, Sought<V>, AnyValue>;

/** What reads one item of `V`: an array's index, or a map's key. */
export type Subscript<V> = V extends readonly unknown[]
  ? number | Typed<number | null> | Untyped | Problem<"An array's index must be a number.">
  : V extends null
    ? never
    : Sought<KeyOf<V>>;

/** One item of `V`. A map gives null for a key that it lacks. */
export type Item<V> = V extends readonly (infer Element)[] ? Element : MappedOf<V> | null;
