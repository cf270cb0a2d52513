import type { DayTimeInterval, YearMonthInterval } from "../../engine/types/interval.js";
import type { IfTyped, ValueOf } from "../columns/typed.js";
import type { Alike, NullIn, Scalar, Text } from "../columns/values.js";
import type { Plain } from "./basics.js";
import type {
  ArrayColumn,
  ComparableArray,
  ElementOf,
  Elements,
  Held,
  Joined,
  Like,
  LikeColumn,
  Nulls,
  Result,
  SoughtIn,
  Strict,
  Whole,
} from "./nested-values.js";
import type { ColumnOf, Named, RowWise, ValueOrColumn } from "./signatures.js";

/** An array whose elements are like those of `Arg`. */
type SecondArray<Arg> = LikeColumn<Arg, readonly (Alike<Elements<Arg>> | null)[]>;

type Adding = <Arg extends ArrayColumn, Value extends Like<Arg, Elements<Arg>>>(
  array: Arg,
  value: Value,
) => Result<Named<Arg> | Value, Joined<Elements<Arg>, ValueOf<Value>>[] | Nulls<Arg>>;

type Extreme = <Arg extends ComparableArray>(
  array: Arg,
) => Result<Named<Arg>, Elements<Arg> | null>;

type Bound = number | bigint | Date;

/** A value or a column of `V`, beside `Start`, which may be untyped. */
type BesideStart<Start, V, IfUntyped> = IfTyped<
  Named<Start>,
  V | ColumnOf<V>,
  IfUntyped | ColumnOf<IfUntyped>
>;

type StepFor<V> = V extends Date ? DayTimeInterval | YearMonthInterval : V;

/** Functions of arrays. */
export interface ArrayFunctions {
  /** The number of elements in an array. */
  readonly arraySize: RowWise<[array: ArrayColumn], number>;
  /** Whether an array holds a value. Null if it does not, but holds a null. */
  readonly arrayContains: <Arg extends ComparableArray, Value extends SoughtIn<Arg, Elements<Arg>>>(
    array: Arg,
    value: Value,
  ) => Strict<Named<Arg> | Value, boolean | NullIn<Elements<Arg>>>;
  /** The position from 1 of a value's first occurrence in an array, or 0. */
  readonly arrayPosition: <Arg extends ComparableArray, Value extends SoughtIn<Arg, Elements<Arg>>>(
    array: Arg,
    value: Value,
  ) => Strict<Named<Arg> | Value, number>;
  /** An array without the elements that equal a value. */
  readonly arrayRemove: <Arg extends ComparableArray, Value extends SoughtIn<Arg, Elements<Arg>>>(
    array: Arg,
    value: Value,
  ) => Strict<Named<Arg> | Value, Elements<Arg>[]>;
  /** Whether two arrays share a value. Null if only a null in one of them might match. */
  readonly arraysOverlap: <A extends ComparableArray, B extends SecondArray<A>>(
    first: A,
    second: B,
  ) => Strict<Named<A | B>, boolean | NullIn<Elements<A | B>>>;
  /** The first of each value in an array, in order. */
  readonly arrayDistinct: <Arg extends ComparableArray>(
    array: Arg,
  ) => Result<Named<Arg>, ValueOf<Arg>>;
  /** The distinct elements of two arrays. */
  readonly arrayUnion: <A extends ComparableArray, B extends SecondArray<A>>(
    first: A,
    second: B,
  ) => Strict<Named<A | B>, Joined<Elements<A>, Elements<B>>[]>;
  /** The distinct elements of an array that another also has. */
  readonly arrayIntersect: <A extends ComparableArray, B extends SecondArray<A>>(
    first: A,
    second: B,
  ) => Strict<
    Named<A | B>,
    (Exclude<Elements<A>, null> | (NullIn<Elements<A>> & NullIn<Elements<B>>))[]
  >;
  /** The distinct elements of an array that another lacks. */
  readonly arrayExcept: <A extends ComparableArray, B extends SecondArray<A>>(
    first: A,
    second: B,
  ) => Strict<Named<A | B>, Elements<A>[]>;
  /** An array's elements with a separator between them. Nulls are replaced, or else skipped. */
  readonly arrayJoin: RowWise<
    [
      array: ArrayColumn<Scalar | null>,
      separator: ValueOrColumn<Text>,
      ...nullReplacement: [] | [ValueOrColumn<Text>],
    ],
    string
  >;
  /** The least element of an array, or null if it has only nulls or nothing. */
  readonly arrayMin: Extreme;
  /** The greatest element of an array, or null if it has only nulls or nothing. */
  readonly arrayMax: Extreme;
  /** An array with one more element at its end. */
  readonly arrayAppend: Adding;
  /** An array with one more element at its start. */
  readonly arrayPrepend: Adding;
  /** An array with a value put at a position from 1, or from the end. Nulls fill any gap. */
  readonly arrayInsert: <
    Arg extends ArrayColumn,
    At extends Whole,
    Value extends Like<Arg, Elements<Arg>>,
  >(
    array: Arg,
    position: At,
    value: Value,
  ) => Result<
    Named<Arg | At> | Value,
    (Joined<Elements<Arg>, ValueOf<Value>> | null)[] | Nulls<Arg | At>
  >;
  /** An array without its nulls. */
  readonly arrayCompact: <Arg extends ArrayColumn>(
    array: Arg,
  ) => Strict<Named<Arg>, Exclude<Elements<Arg>, null>[]>;
  /** An array that holds a value `count` times. A string names a column. */
  readonly arrayRepeat: <Value extends ColumnOf<unknown> | Plain, Count extends Whole>(
    value: Value,
    count: Count,
  ) => Result<Named<Value | Count>, Held<Value>[] | Nulls<Count>>;
  /** The elements of an array's arrays, in order. Null if one of them is null. */
  readonly flatten: <Arg extends ArrayColumn<readonly unknown[] | null>>(
    arrays: Arg,
  ) => Strict<Named<Arg>, ElementOf<Elements<Arg>>[] | NullIn<Elements<Arg>>>;
  /** Up to `length` elements, from a position that counts from 1, or from the end if negative. */
  readonly slice: <Arg extends ArrayColumn, Start extends Whole, Length extends Whole>(
    array: Arg,
    start: Start,
    length: Length,
  ) => Strict<Named<Arg | Start | Length>, Elements<Arg>[]>;
  /** An array from its least element up, nulls first, or with `false` the other way round. */
  readonly sortArray: <Arg extends ComparableArray>(
    array: Arg,
    ascending?: boolean,
  ) => Result<Named<Arg>, ValueOf<Arg>>;
  /**
   * The whole numbers or times from `start` to `stop`, both included. The default step is one, or
   * one day, towards `stop`.
   */
  readonly sequence: <
    Start extends Bound | ColumnOf<Bound>,
    Stop extends BesideStart<Start, Alike<Held<Start>>, Bound>,
    Step extends [] | [BesideStart<Start, StepFor<Alike<Held<Start>>>, StepFor<Bound>>],
  >(
    start: Start,
    stop: Stop,
    ...step: Step
  ) => Strict<Named<Start | Stop | Step[number]>, Alike<Held<Start>>[]>;
}
