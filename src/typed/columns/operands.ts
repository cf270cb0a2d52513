import type { Problem } from "../rows/problem.js";
import type { Kind, Typed, Untyped } from "./typed.js";
import type { ByNumeric, Decimal, DecimalBrand, Families, FamilyOf, Numeric } from "./values.js";

/** The column that an operator is called on, with a sentence for when its type is wrong. */
export type Receiver<Why extends string, V, K extends Kind> = Typed<V, K> | Problem<Why>;

/** A table by family, with other entries for some families. */
type Except<Table, Changes> = Omit<Table, keyof Changes> & Changes;

/** The plain values that stand for each family. */
export type Literals = Except<
  Families,
  { decimal: Numeric; number: number | bigint; bigint: number | bigint; vector: never }
>;

/** Columns compare within their family, and all numbers compare with each other. */
type ComparableColumn<V> = Typed<
  Except<Families<V>, { number: Numeric; bigint: Numeric; decimal: Numeric }>[FamilyOf<V>] | null
>;

/** The family of `V`, or `enum` if `V` lists its values. */
type OpenFamilyOf<V> = V extends DecimalBrand
  ? "decimal"
  : V extends string
    ? string extends V
      ? "string"
      : "enum"
    : V extends number
      ? number extends V
        ? "number"
        : "enum"
      : FamilyOf<V>;

/** The plain values that a column of `V` can hold: for an enum, its members alone. */
export type LiteralOf<V, Table extends Record<keyof Families, unknown> = Literals> =
  | (Table & { enum: never })[OpenFamilyOf<V & {}>]
  | (V extends Decimal ? never : V & (string | number));

/** What a column of `V` can equal. */
export type Equatable<Why extends string, V> =
  LiteralOf<V> | ComparableColumn<V> | Untyped | Problem<Why>;

/** What a column of `V` can be less or greater than. */
export type Comparable<Why extends string, V> =
  Literals[FamilyOf<V>] | ComparableColumn<V> | Untyped | Problem<Why>;

/** What a column of `V` can be added to, multiplied by and so on. */
export type Arithmetic<Why extends string, V> =
  | number
  | ByNumeric<V, Typed<number | null>, Typed<bigint | null> | bigint, Typed<Decimal | null>>
  | Untyped
  | Problem<Why>;

type WholeLiteral<Operand> = Operand extends number
  ? `${Operand}` extends `${bigint}`
    ? Operand
    : Problem<"Beside a bigint or a decimal, a number must be a whole literal. Cast one side.">
  : Operand;

/** Any other number would turn a bigint or a decimal into a double. */
export type KeepsExact<V, Operand> = ByNumeric<
  V,
  Operand,
  WholeLiteral<Operand>,
  WholeLiteral<Operand>
>;

/** What `and` and `or` take. */
export type Logical<Why extends string> = boolean | Typed<boolean | null> | Untyped | Problem<Why>;
