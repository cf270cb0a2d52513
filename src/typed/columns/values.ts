import type { DayTimeInterval, YearMonthInterval } from "../../engine/types/interval.js";
import type { Vector } from "../../engine/types/vector.js";

/** The value of a decimal column: its exact digits, such as `"12.50"`. */
export type Decimal = string & DecimalBrand;

/** Rules test for the brand alone: a generic string "might be" a `Decimal`, but never this. */
export interface DecimalBrand {
  readonly "~decimal": true;
}

/** Any string but a decimal. */
export type Text = string & { readonly "~decimal"?: never };

export type Numeric = number | bigint | Decimal;

/** What can be compared, sorted and grouped: as in Spark, anything with no map in it. */
export type Orderable =
  Scalar | Vector | readonly (Orderable | null)[] | { readonly [field: string]: Orderable | null };

/** A value with no parts. */
export type Scalar =
  string | number | bigint | boolean | Date | Uint8Array | DayTimeInterval | YearMonthInterval;

/**
 * The family of a column's values, null aside. Rules are tables indexed by it: unlike a condition,
 * a look-up also works on the column of a generic row.
 */
export type FamilyOf<V> = FamilyOfValue<V & {}>;

type FamilyOfValue<V> = V extends number
  ? "number"
  : V extends DecimalBrand
    ? "decimal"
    : V extends string
      ? "string"
      : V extends boolean
        ? "boolean"
        : V extends bigint
          ? "bigint"
          : V extends Date
            ? "date"
            : V extends Uint8Array
              ? "binary"
              : V extends DayTimeInterval
                ? "dayTimeInterval"
                : V extends YearMonthInterval
                  ? "yearMonthInterval"
                  : V extends Vector
                    ? "vector"
                    : "nested";

/** Every value of each family. A nested value is of one family with those of its own shape. */
export interface Families<V = never> {
  number: number;
  decimal: Decimal;
  string: Text;
  boolean: boolean;
  bigint: bigint;
  date: Date;
  binary: Uint8Array;
  dayTimeInterval: DayTimeInterval;
  yearMonthInterval: YearMonthInterval;
  vector: Vector;
  nested: SameShaped<V>;
}

/** Values of the shape of `V`, with any nulls and enum members inside. */
type SameShaped<V> = V extends null
  ? never
  : V extends Scalar | Vector
    ? Families[FamilyOf<V>]
    : V extends readonly (infer Element)[]
      ? readonly (SameShaped<Element> | null)[]
      : V extends ReadonlyMap<infer Key, infer Value>
        ? ReadonlyMap<SameShaped<Key>, SameShaped<Value> | null>
        : { readonly [Name in keyof V]: SameShaped<V[Name]> | null };

/** The values that can share a column with `V`. */
export type Alike<V> = Families<V>[FamilyOf<V>];

/** The type of a column that holds this plain value. */
export type Widened<V> = V extends Decimal
  ? V
  : V extends string
    ? string
    : V extends Scalar | Vector
      ? Alike<V>
      : V;

/** `null` if `V` admits it, and otherwise `never`. */
export type NullIn<V> = V & null;

/**
 * `IfNumber`, `IfBigint` or `IfDecimal`, by the numeric type `V`. It tests by intersection, which
 * the compiler settles at once even when `V` is generic.
 */
export type ByNumeric<V, IfNumber, IfBigint, IfDecimal> = [V & string] extends [never]
  ? [V & bigint] extends [never]
    ? IfNumber
    : IfBigint
  : IfDecimal;
