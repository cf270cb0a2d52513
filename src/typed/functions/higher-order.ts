import type { IfTyped, Typed, Untyped, ValueOf } from "../columns/typed.js";
import type { Alike, FamilyOf, Orderable, Widened } from "../columns/values.js";
import type { Problem } from "../rows/problem.js";
import type {
  AnyValue,
  ArrayColumn,
  Elements,
  Held,
  Joined,
  Keys,
  LikeColumn,
  MapColumn,
  Mapped,
  Nulls,
  Result,
  Strict,
} from "./nested-values.js";
import type { Named } from "./signatures.js";

/** A callback's parameter: values `V` from inside the collections `Args`. */
type Inner<Args, V> = Result<Named<Args>, V>;

type OfElement<Arg, R> = (element: Inner<Arg, Elements<Arg>>, index: Inner<Arg, number>) => R;
type OfEntry<Arg, R> = (key: Inner<Arg, Keys<Arg>>, value: Inner<Arg, Mapped<Arg>>) => R;

/** A plain boolean is refused, since it comes from `===` or `&&` on columns. */
type Test = Typed<boolean | null> | Untyped | Problem<"Return a boolean column, such as x.gt(0).">;

type Quantifier = <Arg extends ArrayColumn, R extends Test>(
  array: Arg,
  test: (element: Inner<Arg, Elements<Arg>>) => R,
) => Strict<Named<Arg> | R, boolean>;

/** The state of a fold, before any null that its step adds. */
type State<Start> = Widened<Held<Start>>;

/** A struct's fields could pass a null to each other, so a nested state cannot become null. */
type NextState<Start> = IfTyped<
  Start,
  | Typed<FamilyOf<Held<Start>> extends "nested" ? Held<Start> : Alike<Held<Start>> | null>
  | Untyped
  | Problem<"Return a value of the start's type.">,
  AnyValue
>;

type Fold = <
  Arg extends ArrayColumn,
  Start extends AnyValue,
  Next extends NextState<Start>,
  Finished extends AnyValue = never,
>(
  array: Arg,
  start: Start,
  merge: (
    state: Result<Named<Arg> | Start, State<Start>>,
    element: Inner<Arg, Elements<Arg>>,
  ) => Next,
  finish?: (state: Result<Named<Arg> | Start | Next, State<Start> | Nulls<Next>>) => Finished,
) => Result<
  Named<Arg> | Start | Next | Finished,
  ([Finished] extends [never] ? State<Start> | Nulls<Next> : Held<NoInfer<Finished>>) | Nulls<Arg>
>;

type Comparator<Arg, R> = (left: Inner<Arg, Elements<Arg>>, right: Inner<Arg, Elements<Arg>>) => R;

/** Functions that apply a callback to the parts of an array or a map. It runs in the engine. */
export interface HigherOrderFunctions {
  /**
   * An array of the callback's result for each element, and its index from 0.
   *
   * @example
   * f.transform(c.prices, (price) => price.mul(c.rate));
   */
  readonly transform: <Arg extends ArrayColumn, R extends AnyValue>(
    array: Arg,
    change: OfElement<Arg, R>,
  ) => Result<Named<Arg> | R, Held<R>[] | Nulls<Arg>>;
  /** The elements for which the callback holds. It also gets each one's index from 0. */
  readonly filter: <Arg extends ArrayColumn, R extends Test>(
    array: Arg,
    keep: OfElement<Arg, R>,
  ) => Result<Named<Arg> | R, ValueOf<Arg>>;
  /** Whether the callback holds for some element. Null if only a null result leaves that open. */
  readonly exists: Quantifier;
  /** Whether the callback holds for every element. Null if only a null result leaves that open. */
  readonly forall: Quantifier;
  /**
   * Merges the elements into a state, one by one, and then lets `finish` make the result.
   *
   * @example
   * f.aggregate(c.prices, 0, (sum, price) => sum.add(price));
   */
  readonly aggregate: Fold;
  /** The same as `aggregate`. */
  readonly reduce: Fold;
  /** The callback's result for the elements at each position. Nulls pad the shorter array. */
  readonly zipWith: <A extends ArrayColumn, B extends ArrayColumn, R extends AnyValue>(
    left: A,
    right: B,
    merge: (left: Inner<A, Elements<A> | null>, right: Inner<B, Elements<B> | null>) => R,
  ) => Result<Named<A | B> | R, Held<R>[] | Nulls<A | B>>;
  /**
   * An array from its least element up, nulls last, or in the order of a comparator that gives a
   * negative number, 0 or a positive one.
   */
  readonly arraySort: <Arg extends ArrayColumn, R extends Typed<number | null> | Untyped = never>(
    array: Arg,
    ...compare: [Elements<Arg>] extends [Orderable | null]
      ? [compare?: Comparator<Arg, R>]
      : [compare: Comparator<Arg, R>]
  ) => Result<Named<Arg> | R, ValueOf<Arg>>;
  /** The entries of a map for which the callback holds. */
  readonly mapFilter: <Arg extends MapColumn, R extends Test>(
    map: Arg,
    keep: OfEntry<Arg, R>,
  ) => Result<Named<Arg> | R, ValueOf<Arg>>;
  /** A map with the callback's result in place of each key. A null or repeated key is an error. */
  readonly transformKeys: <Arg extends MapColumn, R extends Typed<Orderable | null> | Untyped>(
    map: Arg,
    change: OfEntry<Arg, R>,
  ) => Result<Named<Arg> | R, Map<Exclude<Held<R>, null>, Mapped<Arg>> | Nulls<Arg>>;
  /** A map with the callback's result in place of each value. */
  readonly transformValues: <Arg extends MapColumn, R extends AnyValue>(
    map: Arg,
    change: OfEntry<Arg, R>,
  ) => Result<Named<Arg> | R, Map<Keys<Arg>, Held<R>> | Nulls<Arg>>;
  /** For each key of either map, the callback's result for its two values, null where absent. */
  readonly mapZipWith: <
    A extends MapColumn,
    B extends LikeColumn<A, ReadonlyMap<Alike<Keys<A>>, unknown>>,
    R extends AnyValue,
  >(
    left: A,
    right: B,
    merge: (
      key: Inner<A | B, Joined<Keys<A>, Keys<B>>>,
      left: Inner<A, Mapped<A> | null>,
      right: Inner<B, Mapped<B> | null>,
    ) => R,
  ) => Result<Named<A | B> | R, Map<Joined<Keys<A>, Keys<B>>, Held<R>> | Nulls<A | B>>;
}
