// The shapes that functions share. One signature serves both worlds: an untyped column, or a
// string that names one, makes the result untyped.
import type { UntypedColumn } from "../../engine/api/column.js";
import type { Column } from "../columns/column.js";
import type { ByTemporal } from "../columns/date-arithmetic.js";
import type { IfTyped, Kind, KindOf, Typed, Untyped, ValueOf } from "../columns/typed.js";
import type { ByNumeric, Decimal, NullIn } from "../columns/values.js";
import type {
  AggregateColumn,
  AggregateKind,
  NestedWindow,
  NullIfEmpty,
} from "../columns/window.js";
import type { Checked, Problem } from "../rows/problem.js";

type NameOfColumn = Problem<"A string here names a column.">;

/** A parameter that takes a column of `V`. A string here names a column. */
export type ColumnOf<V> = Typed<V | null> | Untyped | string | NameOfColumn;

/** A parameter that takes a plain `V`, or a column of it. A string here is a value. */
export type ValueOrColumn<V> = V | Typed<V | null> | Untyped;

/** An argument of a `ColumnOf` parameter, as an operand. */
export type Named<Arg> = Arg extends string ? Untyped : Arg;

type ParamAt<Params extends readonly unknown[], I> = Params extends unknown
  ? I extends keyof Params
    ? Params[I]
    : number extends Params["length"]
      ? Params[number]
      : never
  : never;

/** The arguments of a call, as a union of operands. */
type Operands<Params extends readonly unknown[], Args extends readonly unknown[]> = {
  [I in keyof Args]: NameOfColumn extends ParamAt<Params, I> ? Named<Args[I]> : Args[I];
}[number];

/** When a result is null: if an argument is, for some other values too, or never. */
type NullRule = "withArguments" | "sometimes" | "never";

type RowWiseResult<Ops, Returns, Nulls extends NullRule> = IfTyped<
  Ops,
  Column<
    Returns | { withArguments: NullIn<ValueOf<Ops>>; sometimes: null; never: never }[Nulls],
    KindOf<Ops>
  >
>;

/** A function of one row, with a fixed result type. */
export type RowWise<
  Params extends readonly unknown[],
  Returns,
  Nulls extends NullRule = "withArguments",
> = <Args extends Params>(...args: Args) => RowWiseResult<Operands<Params, Args>, Returns, Nulls>;

/** The result types that depend on the argument's values `V`. */
interface Results<V> {
  same: Exclude<V, null>;
  list: Exclude<V, null>[];
  sum: ByTemporal<V, ByNumeric<V, number, bigint, Decimal>, V & {}>;
  mean: ByTemporal<V, ByNumeric<V, number, number, Decimal>, V & {}>;
  number: number;
}

/** When an aggregate is null: if it saw no value, for some values too, or never. */
type AggregateNullRule = "withoutValues" | "sometimes" | "never";

/** An argument of an aggregate or a window function. An aggregate may be one, ahead of `over`. */
export type Aggregable<Arg> = Checked<Arg, "window" extends KindOf<Arg> ? NestedWindow : never>;

type NullOfValues<Args, Nulls extends AggregateNullRule> = {
  withoutValues: NullIn<ValueOf<Args>>;
  sometimes: null;
  never: never;
}[Nulls];

/**
 * The result of an aggregate function of `Args`. Leave null out of `V`, and say by `Nulls` when it
 * arises: that depends on the group or the window.
 */
export type Aggregated<Args, V, Nulls extends AggregateNullRule = "never"> = IfTyped<
  Named<Args>,
  AggregateColumn<
    V | NullOfValues<Args, Nulls>,
    KindOf<Args>,
    Nulls extends "withoutValues" ? null : never
  >
>;

/** The result of an aggregate of different values, which takes no window. */
export type AggregatedDistinct<Args, V, Nulls extends AggregateNullRule = "never"> = IfTyped<
  Named<Args>,
  Column<
    | V
    | NullOfValues<Args, Nulls>
    | (Nulls extends "withoutValues" ? NullIfEmpty<KindOf<Args>> : never),
    AggregateKind<KindOf<Args>>
  >
>;

/** An aggregate of one column of `Accepts`. */
export type Aggregate<
  Accepts,
  Returns extends keyof Results<unknown>,
  Nulls extends AggregateNullRule = "withoutValues",
  Options extends unknown[] = [],
> = <Arg extends ColumnOf<Accepts>>(
  column: Aggregable<Arg>,
  ...options: Options
) => Aggregated<Arg, Results<ValueOf<Arg>>[Returns], Nulls>;

/** Many values for each row. It can only be a whole output column, so it has no operators. */
export interface GeneratorColumn<out V, out K extends Kind = "row"> extends Typed<
  V,
  K | "generator"
> {
  /** Names the column for a DataFrame. */
  alias(name: string): UntypedColumn;
}
