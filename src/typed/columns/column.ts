import type { SortOptions, SortOrder, UntypedColumn } from "../../engine/api/column.js";
import type { CastTo, CastValue } from "./casts.js";
import type {
  Addend,
  ByTemporal,
  Factor,
  Interval,
  Subtrahend,
  TemporalDifference,
  TemporalSum,
} from "./date-arithmetic.js";
import type { NestedAccess } from "./nested-access.js";
import type {
  Arithmetic,
  Comparable,
  Equatable,
  KeepsExact,
  Logical,
  Receiver,
} from "./operands.js";
import type { StringMethods } from "./string-methods.js";
import type { Computed, Kind, Typed, ValueOf } from "./typed.js";
import type { ByNumeric, Decimal, NullIn, Numeric, Orderable } from "./values.js";

/**
 * A column whose values are `V`. `K` tells what it is computed from: the default is one row.
 *
 * @example
 * people.withColumn("adult", (c) => c.age.gte(18)); // c.age is a Column<number>
 */
export interface Column<out V, out K extends Kind = "row">
  extends Typed<V, K>, Operators, StringMethods, NestedAccess {}

/** The columns of a row, as a callback gets them. */
export type Columns<T> = { readonly [Name in keyof T]: Column<T[Name]> };

/** A column with a direction, for `orderBy`. */
export interface Ordering<out K extends Kind = "row", out V = unknown> extends SortOrder {
  readonly "~orders": K;
  readonly "~by": V;
}

type NeedsNumber = "Arithmetic needs a numeric column.";
type NeedsBoolean = "Logic needs a boolean column.";
type NeedsOrder = "A map cannot be compared or sorted.";
type SameNumbers =
  "Arithmetic needs numbers of one type: number, bigint or decimal. Cast one side.";
type SameType = "Compare with a value or column of the same type. For null, use isNull().";
type SameValues = "Compare with a value that this column can hold. For null, use isNull().";

/** An operator gives null if either side is null. */
type Nulls<V, Operand> = NullIn<V> | NullIn<ValueOf<Operand>>;

/** Each method reads its column's type from `this`, so all columns share one set of signatures. */
interface Operators {
  /** The sum of numbers or intervals, or a date moved by an interval. An overflow is an error. */
  add<
    V extends Numeric | Date | Interval | null,
    K extends Kind,
    const O extends ByTemporal<V, Arithmetic<SameNumbers, V>, never> | Addend<V>,
  >(
    this: Receiver<NeedsNumber, V, K>,
    other: ByTemporal<V, KeepsExact<V, O>, O>,
  ): Computed<
    ByTemporal<V, ByNumeric<V, number, bigint, Decimal>, TemporalSum<V, O>> | Nulls<V, O>,
    K,
    O
  >;

  /** The difference. Between two dates or timestamps, that is an interval. */
  sub<
    V extends Numeric | Date | Interval | null,
    K extends Kind,
    const O extends ByTemporal<V, Arithmetic<SameNumbers, V>, never> | Subtrahend<V>,
  >(
    this: Receiver<NeedsNumber, V, K>,
    other: ByTemporal<V, KeepsExact<V, O>, O>,
  ): Computed<
    ByTemporal<V, ByNumeric<V, number, bigint, Decimal>, TemporalDifference<V, O>> | Nulls<V, O>,
    K,
    O
  >;

  /** The product of a number or an interval with a number. */
  mul<
    V extends Numeric | Interval | null,
    K extends Kind,
    const O extends ByTemporal<V, Arithmetic<SameNumbers, V>, Factor>,
  >(
    this: Receiver<NeedsNumber, V, K>,
    other: ByTemporal<V, KeepsExact<V, O>, O>,
  ): Computed<ByTemporal<V, ByNumeric<V, number, bigint, Decimal>, V & {}> | Nulls<V, O>, K, O>;

  /** The quotient, with its fraction. Division by zero is an error. */
  div<
    V extends Numeric | Interval | null,
    K extends Kind,
    const O extends ByTemporal<V, Arithmetic<SameNumbers, V>, Factor>,
  >(
    this: Receiver<NeedsNumber, V, K>,
    other: ByTemporal<V, KeepsExact<V, O>, O>,
  ): Computed<ByTemporal<V, ByNumeric<V, number, number, Decimal>, V & {}> | Nulls<V, O>, K, O>;

  /** The remainder, with the sign of this column. */
  mod<V extends Numeric | null, K extends Kind, const O extends Arithmetic<SameNumbers, V>>(
    this: Receiver<NeedsNumber, V, K>,
    other: KeepsExact<V, O>,
  ): Computed<ByNumeric<V, number, bigint, Decimal> | Nulls<V, O>, K, O>;

  /** The value with the opposite sign. */
  neg<V extends Numeric | Interval | null, K extends Kind>(
    this: Receiver<NeedsNumber, V, K>,
  ): Column<ByTemporal<V, ByNumeric<V, number, bigint, Decimal>, V & {}> | NullIn<V>, K>;

  /** Whether the values are equal. Null if either is null. */
  eq<V extends Orderable | null, K extends Kind, O extends Equatable<SameValues, V>>(
    this: Receiver<NeedsOrder, V, K>,
    other: O,
  ): Computed<boolean | Nulls<V, O>, K, O>;

  /** Whether the values are equal, where null equals null. Never null. */
  eqNullSafe<V extends Orderable | null, K extends Kind, O extends Equatable<SameValues, V> | null>(
    this: Receiver<NeedsOrder, V, K>,
    other: O,
  ): Computed<boolean, K, O>;

  /** Whether the values differ. Null if either is null. */
  neq<V extends Orderable | null, K extends Kind, O extends Equatable<SameValues, V>>(
    this: Receiver<NeedsOrder, V, K>,
    other: O,
  ): Computed<boolean | Nulls<V, O>, K, O>;

  /** Whether this is less than `other`. */
  lt<V extends Orderable | null, K extends Kind, O extends Comparable<SameType, V>>(
    this: Receiver<NeedsOrder, V, K>,
    other: O,
  ): Computed<boolean | Nulls<V, O>, K, O>;

  /** Whether this is at most `other`. */
  lte<V extends Orderable | null, K extends Kind, O extends Comparable<SameType, V>>(
    this: Receiver<NeedsOrder, V, K>,
    other: O,
  ): Computed<boolean | Nulls<V, O>, K, O>;

  /** Whether this is greater than `other`. */
  gt<V extends Orderable | null, K extends Kind, O extends Comparable<SameType, V>>(
    this: Receiver<NeedsOrder, V, K>,
    other: O,
  ): Computed<boolean | Nulls<V, O>, K, O>;

  /** Whether this is at least `other`. */
  gte<V extends Orderable | null, K extends Kind, O extends Comparable<SameType, V>>(
    this: Receiver<NeedsOrder, V, K>,
    other: O,
  ): Computed<boolean | Nulls<V, O>, K, O>;

  /** Whether this is from `lower` to `upper`, both included. */
  between<
    V extends Orderable | null,
    K extends Kind,
    L extends Comparable<SameType, V>,
    U extends Comparable<SameType, V>,
  >(
    this: Receiver<NeedsOrder, V, K>,
    lower: L,
    upper: U,
  ): Computed<boolean | Nulls<V, L | U>, K, L | U>;

  /** Whether this equals one of `values`. */
  isin<
    V extends Orderable | null,
    K extends Kind,
    const Os extends readonly Equatable<SameValues, V>[],
  >(
    this: Receiver<NeedsOrder, V, K>,
    values: Os,
  ): Computed<boolean | Nulls<V, Os[number]>, K, Os[number]>;

  /** Whether both hold. JavaScript's `&&` would drop the first condition. */
  and<V extends boolean | null, K extends Kind, O extends Logical<NeedsBoolean>>(
    this: Receiver<NeedsBoolean, V, K>,
    other: O,
  ): Computed<boolean | Nulls<V, O>, K, O>;

  /** Whether either holds. JavaScript's `||` would drop the second condition. */
  or<V extends boolean | null, K extends Kind, O extends Logical<NeedsBoolean>>(
    this: Receiver<NeedsBoolean, V, K>,
    other: O,
  ): Computed<boolean | Nulls<V, O>, K, O>;

  /** The opposite. Null stays null. */
  not<V extends boolean | null, K extends Kind>(
    this: Receiver<NeedsBoolean, V, K>,
  ): Column<boolean | NullIn<V>, K>;

  /** Whether the value is null. */
  isNull<K extends Kind>(this: Typed<unknown, K>): Column<boolean, K>;

  /** Whether there is a value. */
  isNotNull<K extends Kind>(this: Typed<unknown, K>): Column<boolean, K>;

  /** Converts to another type. A value that does not fit is an error. */
  cast<V, K extends Kind, To extends string>(
    this: Typed<V, K>,
    to: CastTo<V, To>,
  ): Column<CastValue<To> | NullIn<V>, K>;

  /** Converts to another type. A value that does not fit gives null. */
  tryCast<V, K extends Kind, To extends string>(
    this: Typed<V, K>,
    to: CastTo<V, To>,
  ): Column<CastValue<To> | null, K>;

  /** Smallest first, for `orderBy`. Nulls come first unless told otherwise. */
  asc<V extends Orderable | null, K extends Kind>(
    this: Receiver<NeedsOrder, V, K>,
    options?: SortOptions,
  ): Ordering<K, V>;

  /** Largest first, for `orderBy`. Nulls come last unless told otherwise. */
  desc<V extends Orderable | null, K extends Kind>(
    this: Receiver<NeedsOrder, V, K>,
    options?: SortOptions,
  ): Ordering<K, V>;

  /** Names the column for a DataFrame. A Dataset takes its names from the keys of an object. */
  alias(name: string): UntypedColumn;
}
