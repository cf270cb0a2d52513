import type { UntypedWhen } from "../../engine/api/column.js";
import type { Column } from "../columns/column.js";
import type { Equatable } from "../columns/operands.js";
import type { IfTyped, Kind, KindOf, Typed, Untyped, ValueOf } from "../columns/typed.js";
import type { Alike, NullIn, Numeric, Orderable, Text, Widened } from "../columns/values.js";
import type { InOneColumn } from "../rows/merge.js";
import type { Problem } from "../rows/problem.js";
import type { Plain } from "./basics.js";
import type { From, SameNumbers } from "./math.js";
import type { ColumnOf, Named, RowWise, ValueOrColumn } from "./signatures.js";

type OneType = "All results must be of one type. Cast them.";

type Condition<Why extends string> = Typed<boolean | null> | Untyped | Problem<Why>;
type NeedsCondition = "A condition must be a boolean column.";

/** The values that can join `V` in one column. Beside nulls alone, any can. */
type Beside<V> = Alike<V> | null | ([V & {}] extends [never] ? Plain | object : never);

/** A result that can join the results `V`. */
type Branch<Why extends string, V> =
  (Beside<V> & Plain) | Typed<Beside<V>> | Untyped | Problem<Why>;

/** A result's values. Plain strings stay literal, so that branches make an enum. */
type BranchValue<Result> = Result extends { readonly "~value": infer V }
  ? V
  : Result extends string
    ? Result
    : Widened<Result>;

type NextCase<V, K extends Kind, C, R> = IfTyped<
  C | R,
  When<InOneColumn<V | BranchValue<R>>, K | KindOf<C | R>>,
  UntypedWhen
>;

/** Cases whose results are `V`. As a column, it is null where no condition holds. */
export interface When<out V, out K extends Kind = "row"> extends Column<V | null, K> {
  readonly "~results": V;
  /** Adds a case, for rows that no earlier one took. */
  when<Earlier, C extends Condition<NeedsCondition>, const R extends Branch<OneType, Earlier>>(
    this: { readonly "~results": Earlier },
    condition: C,
    result: R,
  ): NextCase<V, K, C, R>;
  /** The result when no condition holds. */
  otherwise<Earlier, const R extends Branch<OneType, Earlier>>(
    this: { readonly "~results": Earlier },
    result: R,
  ): IfTyped<R, Column<InOneColumn<V | BranchValue<R>>, K | KindOf<R>>>;
}

/** `null` if every one of `Args` can be null. */
type NullInAll<Args> = Args extends readonly [infer First, ...infer Rest]
  ? NullIn<ValueOf<First>> & NullInAll<Rest>
  : null;

/** What can follow `First` in `coalesce`. */
type Fallback<First> = IfTyped<
  Named<First>,
  Branch<OneType, ValueOf<First>> | string,
  ColumnOf<unknown> | Plain
>;

/** A column that holds the value of one of `Args`, and is null only where they all are. */
type OneOf<Args extends readonly unknown[]> = IfTyped<
  Named<Args[number]>,
  Column<
    InOneColumn<Exclude<BranchValue<Args[number]>, null>> | NullInAll<Args>,
    KindOf<Args[number]>
  >
>;

type Extreme = <
  First extends ColumnOf<Orderable>,
  Rest extends [Fallback<First>, ...Fallback<First>[]],
>(
  first: First,
  ...rest: Rest
) => OneOf<[First, ...Rest]>;

/** What `First` can be compared with. */
type Counterpart<First> = IfTyped<
  Named<First>,
  Equatable<"Compare with a value or column of the same type.", ValueOf<First>> | string,
  ColumnOf<unknown> | Plain
>;

/** Functions that choose between values. */
export interface ConditionalFunctions {
  /**
   * `result` where the condition holds. Add cases with `.when` and a default with `.otherwise`.
   *
   * @example
   * f.when(c.age.lt(18), "child").otherwise("adult"); // Column<"child" | "adult">
   */
  readonly when: <
    C extends Condition<NeedsCondition>,
    const R extends Plain | Typed<unknown> | Untyped,
  >(
    condition: C,
    result: R,
  ) => NextCase<never, never, C, R>;
  /** The first value that is not null. A string names a column: for a constant, use `f.lit`. */
  readonly coalesce: <First extends ColumnOf<unknown>, Rest extends Fallback<First>[]>(
    first: First,
    ...rest: Rest
  ) => OneOf<[First, ...Rest]>;
  /** The first value, or the second where the first is null. A string names a column. */
  readonly nvl: <First extends ColumnOf<unknown>, Second extends Fallback<First>>(
    first: First,
    second: Second,
  ) => OneOf<[First, Second]>;
  /** `present` where `value` is not null, and otherwise `absent`. A string names a column. */
  readonly nvl2: <
    Value extends ColumnOf<unknown>,
    Present extends ColumnOf<unknown> | Plain,
    Absent extends Fallback<Present>,
  >(
    value: Value,
    present: Present,
    absent: Absent,
  ) => IfTyped<
    Named<Value | Present | Absent>,
    Column<InOneColumn<BranchValue<Present | Absent>>, KindOf<Value | Present | Absent>>
  >;
  /** The largest of the values that are not null. */
  readonly greatest: Extreme;
  /** The smallest of the values that are not null. */
  readonly least: Extreme;
  /** The first value, or null where it equals the second. A string names a column. */
  readonly nullif: <First extends ColumnOf<Orderable>, Second extends Counterpart<First>>(
    value: First,
    other: Second,
  ) => From<First | Second, ValueOf<First> | null>;
  /** The number, or null where it is zero. */
  readonly nullifzero: <Arg extends ColumnOf<Numeric>>(
    value: Arg,
  ) => From<Arg, ValueOf<Arg> | null>;
  /** The number, or zero where it is null. */
  readonly zeroifnull: <Arg extends ColumnOf<Numeric>>(
    value: Arg,
  ) => IfTyped<Named<Arg>, Column<SameNumbers<Arg>, KindOf<Arg>>>;
  /** Whether the values are equal, or both null. A string names a column. */
  readonly equalNull: <First extends ColumnOf<Orderable>, Second extends Counterpart<First>>(
    first: First,
    second: Second,
  ) => IfTyped<Named<First | Second>, Column<boolean, KindOf<First | Second>>>;
  /**
   * Fails the query with an `ExecutionError`, for the rows that reach it.
   *
   * @example
   * f.when(c.age.gte(0), c.age).otherwise(f.raiseError("An age is negative."));
   */
  readonly raiseError: RowWise<[message: ValueOrColumn<Text>], never, "never">;
  /** Null where the condition holds. Any other row fails the query with an `ExecutionError`. */
  readonly assertTrue: RowWise<[condition: ColumnOf<boolean>, message?: ValueOrColumn<Text>], null>;
  /** The column's type as Spark's SQL spells it, such as `"array<int>"`. */
  readonly typeof: RowWise<[value: ColumnOf<unknown>], string, "never">;
}
