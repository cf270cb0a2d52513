import type { Column } from "../columns/column.js";
import type { IfTyped, KindOf, Typed, Untyped, ValueOf } from "../columns/typed.js";
import type { Alike, ByNumeric, NullIn, Numeric, Widened } from "../columns/values.js";
import type { NestedWindow, WindowFunction } from "../columns/window.js";
import type { Checked, Problem } from "../rows/problem.js";
import type { InOneColumn } from "../rows/merge.js";
import type { Plain } from "./basics.js";
import type { Aggregable, ColumnOf, Named } from "./signatures.js";

/** What can stand in for a value of `V`. A plain number takes the type of any numeric column. */
type DefaultOf<Why extends string, V> =
  | (Alike<V> & Plain)
  | (V extends Numeric ? number : never)
  | Typed<Alike<V> | null>
  | null
  | Untyped
  | Problem<Why>;

type Default<Arg> = IfTyped<
  Named<Arg>,
  DefaultOf<"The default must be of the column's type.", ValueOf<Arg>>,
  Plain | Typed<unknown> | Untyped
>;

/** The values that a default adds to a column of `V`. A plain string adds to an enum. */
type DefaultValue<V, Given> = Given extends { readonly "~value": infer Value }
  ? Value
  : Given extends number
    ? ByNumeric<V, number, never, never>
    : Given extends string
      ? Given
      : Given extends undefined
        ? null
        : Widened<Given>;

/** A refused default is inferred as its whole constraint, and must cause no second error. */
type Accepted<Given> = [Extract<Given, Problem<unknown>>] extends [never] ? Given : never;

/** A function that reads another row of the partition. */
type Offset = <
  Arg extends ColumnOf<unknown>,
  const Given extends Default<Arg> | undefined = undefined,
>(
  column: Aggregable<Arg>,
  offset?: number,
  defaultValue?: Checked<Given, "window" extends KindOf<Accepted<Given>> ? NestedWindow : never>,
  ignoreNulls?: boolean,
) => IfTyped<
  Named<Arg> | Accepted<Given>,
  WindowFunction<
    InOneColumn<ValueOf<Arg> | DefaultValue<ValueOf<Arg>, Given>> | NullIn<Given>,
    KindOf<Arg | Accepted<Given>>
  >
>;

/** A key of `rollup` or `cube`, which is null on the rows that total over it. */
export interface SubtotalKey<out V> extends Column<V | null, "key"> {
  readonly "~subtotalKey": true;
}

type NeedsKey = "grouping() takes a key of rollup() or cube().";

/** Functions of a row's place among others. All but `grouping` and `groupingId` need `over`. */
export interface WindowFunctions {
  /** The row's position in its partition, from 1. */
  readonly rowNumber: () => WindowFunction<number>;
  /** The row's rank, from 1. Ties share a rank, and leave a gap after it. */
  readonly rank: () => WindowFunction<number>;
  /** The row's rank, from 1. Ties share a rank, and leave no gap. */
  readonly denseRank: () => WindowFunction<number>;
  /** The row's rank, scaled to run from 0 to 1. */
  readonly percentRank: () => WindowFunction<number>;
  /** The share of the partition's rows that come before this one or tie with it. */
  readonly cumeDist: () => WindowFunction<number>;
  /** The row's bucket, from 1, when the partition is cut into `buckets` of nearly equal size. */
  readonly ntile: (buckets: number) => WindowFunction<number>;
  /** The value `offset` rows earlier, 1 by default. Without such a row: the default, or null. */
  readonly lag: Offset;
  /** The value `offset` rows later, 1 by default. Without such a row: the default, or null. */
  readonly lead: Offset;
  /** The value of the frame's `n`th row, from 1, or null if it has fewer. */
  readonly nthValue: <Arg extends ColumnOf<unknown>>(
    column: Aggregable<Arg>,
    n: number,
    ignoreNulls?: boolean,
  ) => IfTyped<Named<Arg>, WindowFunction<ValueOf<Arg> | null, KindOf<Arg>, "order">>;
  /** In `rollup` or `cube`: 1 on the rows that total over this key, and 0 on the others. */
  readonly grouping: <Key extends SubtotalKey<unknown> | Untyped | string | Problem<NeedsKey>>(
    key: Key,
  ) => IfTyped<Named<Key>, Column<number, "aggregate" | "subtotal">>;
  /** In `rollup` or `cube`: the `grouping` of each key as the bits of a number, the last lowest. */
  readonly groupingId: () => Column<number, "aggregate" | "subtotal">;
}
