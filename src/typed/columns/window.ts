// The rules of `over`. Each gives the sentences that say what is wrong, or `never`.
import type { SortOrder } from "../../engine/api/column.js";
import type { RangeBound, RowsBound } from "../../engine/api/window-spec.js";
import type { DayTimeInterval } from "../../engine/types/interval.js";
import type { IsUnion } from "../rows/names.js";
import type { Checked, Problem } from "../rows/problem.js";
import type { Column, Ordering } from "./column.js";
import type { IfTyped, Kind, KindOf, Typed, Untyped } from "./typed.js";
import type { Numeric, Orderable } from "./values.js";

type OneOrMany<A> = A | readonly A[];
type Key = Typed<unknown> | Untyped | string;

/** The rows that a window function sees, for each row. A string names a DataFrame's column. */
export interface WindowSpec {
  /** The rows that share these values. Default: the whole table. */
  readonly partitionBy?: OneOrMany<Key>;
  /** With an order and no frame, an aggregate sees the rows up to the current one and its ties. */
  readonly orderBy?: OneOrMany<Key | SortOrder>;
  /** A frame by position, as in `[-2, 0]` or `["unbounded", 0]`. */
  readonly rowsBetween?: readonly [start: RowsBound, end: RowsBound];
  /** A frame by the distance of the sort key's value from the current row's. */
  readonly rangeBetween?: readonly [start: RangeBound, end: RangeBound];
}

/** An option's value, or `never` if it is not given. */
type Option<W, Name> = W extends unknown ? Exclude<W[Name & keyof W], undefined> : never;

type AsOperand<Given> = Given extends readonly (infer Each)[]
  ? AsOperand<Each>
  : Given extends { readonly "~orders": infer K }
    ? Typed<unknown, K>
    : Given extends string | SortOrder
      ? Untyped
      : Given;

type SortKeysOf<W> = AsOperand<Option<W, "orderBy">>;
type KeysOf<W> = AsOperand<Option<W, "partitionBy">> | SortKeysOf<W>;
type FrameOf<W> = Option<W, "rowsBetween" | "rangeBetween">;

/** Where a bound lies. Only a literal tells. */
type SideOf<Bound, Unbounded> = Bound extends "unbounded"
  ? Unbounded
  : Bound extends number
    ? number extends Bound
      ? "unknown"
      : Bound extends 0
        ? "current"
        : `${Bound}` extends `-${string}`
          ? "before"
          : "after"
    : "unknown";

type SidesOf<Frame> = Frame extends readonly [infer Start, infer End]
  ? `${SideOf<Start, "before">} to ${SideOf<End, "after">}`
  : never;

/** `null` unless the frame is sure to hold the current row. */
export type NullIfFrameEmpty<W> = [SidesOf<FrameOf<W>>] extends [
  `${"before" | "current"} to ${"current" | "after"}`,
]
  ? never
  : null;

type IfAny<Found, Sentence> = [Found] extends [never] ? never : Sentence;
type Bounds<Frame> = Frame extends readonly (infer Bound)[] ? Bound : never;

type Fractions<Bound> = Bound extends number
  ? `${Bound}` extends `${string}.${string}`
    ? Bound
    : never
  : never;

/** The bounds of a range that are distances from the current row. */
type Distances<W> = Exclude<Bounds<Option<W, "rangeBetween">>, 0 | "unbounded">;

type UnitOf<Distance> = Distance extends number
  ? "number"
  : Distance extends DayTimeInterval
    ? "time"
    : "months";

type RangeProblems<W> = [Bounds<Option<W, "rangeBetween">>] extends ["unbounded"]
  ? never
  : [SortKeysOf<W>] extends [never]
    ? "rangeBetween needs orderBy."
    : Option<W, "orderBy"> extends readonly [unknown, unknown, ...unknown[]]
      ? IfAny<Distances<W>, "A range with distances needs exactly one sort key.">
      : IfAny<IsUnion<UnitOf<Distances<W>>>, "The bounds of a range must be of one type.">;

/** One key of `V`, or several. Unlike a condition, this also works on a generic row. */
type Keys<Why extends string, V, Sorted = never> =
  OneOrMany<Typed<V | null> | Untyped | string | Sorted> | Problem<Why>;

type SortKeys<Why extends string, V> =
  Keys<Why, V, Ordering<Kind, V | null> | (SortOrder & { readonly "~by"?: never })> | undefined;

type NoMaps = "A map cannot be a window's key.";

/** A window whose keys are of types that suit its frame. */
interface Suited<Distance> extends Pick<WindowSpec, "rowsBetween" | "rangeBetween"> {
  readonly partitionBy?: Keys<NoMaps, Orderable>;
  readonly orderBy?: [Distance] extends [never]
    ? SortKeys<NoMaps, Orderable>
    : [Distance] extends [number]
      ? SortKeys<"A range of numbers needs a numeric sort key. For dates, use intervals.", Numeric>
      : SortKeys<"A range of intervals needs a sort key of dates.", Date>;
}

type FrameProblems<W> =
  | IfAny<
      Option<W, "rowsBetween">,
      IfAny<Option<W, "rangeBetween">, "A window takes rowsBetween or rangeBetween, not both.">
    >
  | IfAny<
      SidesOf<FrameOf<W>> & ("after to before" | "after to current" | "current to before"),
      "The frame starts after it ends. Rows before the current one are negative."
    >
  | IfAny<Fractions<Bounds<Option<W, "rowsBetween">>>, "rowsBetween counts whole rows.">
  | RangeProblems<W>;

export type NestedWindow =
  "A window cannot be inside an aggregate or another window. Use two steps.";

type WindowProblems<W> =
  | `A window has no option '${Exclude<keyof W, keyof WindowSpec> & string}'.`
  | IfAny<KindOf<KeysOf<W>> & "window", NestedWindow>
  | FrameProblems<W>;

type Unordered<W> = W extends { readonly orderBy: infer Keys }
  ? Keys extends readonly []
    ? Unordered<unknown>
    : never
  : "This function needs a window with orderBy.";

/** What each kind of function asks of its window. */
interface Demands<W> {
  nothing: never;
  order: Unordered<W>;
  orderAlone: Unordered<W> | IfAny<FrameOf<W>, "This function takes no frame.">;
}

/** The argument of `over`. Of one that is only known as a `WindowSpec`, the result is untyped. */
export type WindowArgument<W, Needs extends keyof Demands<W>> = [
  WindowSpec,
  keyof WindowSpec,
] extends [W, keyof W]
  ? WindowSpec
  : Checked<W, WindowProblems<W> | Demands<W>[Needs], Suited<Distances<W>>>;

/** The column of `V` that is computed over the window `W`, from arguments of kind `K`. */
export type Windowed<V, K extends Kind, W> = IfTyped<
  KeysOf<W>,
  Column<V, "window" | K | KindOf<KeysOf<W>>>
>;

/** A group has a row, but a whole table may have none. Only a group's columns prove a group. */
export type NullIfEmpty<K> = [K & ("grouped" | "key")] extends [never] ? null : never;

/** The kind of an aggregate of arguments of kind `K`. */
export type AggregateKind<K> = [K & ("aggregate" | "nested")] extends [never]
  ? "aggregate"
  : "nested";

/**
 * An aggregate of arguments of kind `K`, which may still get a window. It is a `V`, or `IfEmpty`
 * where it sees no row.
 */
export interface AggregateColumn<V, K extends Kind, IfEmpty = never> extends Column<
  V | (IfEmpty & NullIfEmpty<K>),
  AggregateKind<K>
> {
  /**
   * Computes the aggregate for each row, over a window of rows.
   *
   * @example
   * f.sum(c.price).over({ partitionBy: c.shop, orderBy: c.day, rowsBetween: [-6, 0] });
   */
  over<const W extends WindowSpec = { readonly partitionBy?: never }>(
    window?: WindowArgument<W, "nothing">,
  ): Windowed<V | (IfEmpty & NullIfFrameEmpty<W>), K, W>;
}

/** A function that is no column until it gets a window. */
export interface WindowFunction<
  V,
  K extends Kind = never,
  Needs extends "order" | "orderAlone" = "orderAlone",
> {
  /**
   * Computes the function for each row, among the ordered rows of its partition.
   *
   * @example
   * f.rank().over({ partitionBy: c.shop, orderBy: c.price.desc() });
   */
  over<const W extends WindowSpec>(window: WindowArgument<W, Needs>): Windowed<V, K, W>;
}
