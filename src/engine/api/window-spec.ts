import { AnalysisError } from "../errors/errors.js";
import { requireKnownOptions } from "../errors/known-options.js";
import { isRecord, requireArray, wrongArgument } from "../errors/wrong-argument.js";
import {
  ascending,
  type Call,
  column,
  type Expression,
  type SortKey,
  windowed,
} from "../plan/expression.js";
import type { FrameBound, WindowFrame } from "../plan/window.js";
import { typeOfValue } from "../types/infer-type.js";
import { DayTimeInterval, YearMonthInterval } from "../types/interval.js";
import type { ColumnLike, SortOrder } from "./column.js";

type OneOrMany<A> = A | readonly A[];

/** A distance from the current row: negative is before it, and 0 is the row itself. */
export type RowsBound = number | "unbounded";

export type RangeBound = RowsBound | DayTimeInterval | YearMonthInterval;

/** The rows that a window function sees, for each row. */
export interface UntypedWindow {
  /** The rows that share these values. Default: the whole table. */
  readonly partitionBy?: OneOrMany<string | ColumnLike>;
  /** With an order and no frame, an aggregate sees the rows up to the current one and its ties. */
  readonly orderBy?: OneOrMany<string | ColumnLike | SortOrder>;
  /** A frame by position, as in `[-2, 0]` or `["unbounded", 0]`. */
  readonly rowsBetween?: readonly [start: RowsBound, end: RowsBound];
  /** A frame by the distance of the sort key's value from the current row's. */
  readonly rangeBetween?: readonly [start: RangeBound, end: RangeBound];
}

export function overWindow(expression: Expression, window: UntypedWindow): Call {
  requireKnownOptions("over", window, ["partitionBy", "orderBy", "rowsBetween", "rangeBetween"]);
  if (expression.kind !== "call" || expression.over !== undefined) {
    refuse("over must follow an aggregate or a window function directly, and only once.");
  }
  const { partitionBy = [], orderBy = [] } = window;
  return windowed(
    expression,
    [partitionBy].flat().map(keyOf),
    [orderBy].flat().map(sortKeyOf),
    frameOf(window),
  );
}

function keyOf(key: string | ColumnLike): Expression {
  if (typeof key === "string") return column(key, false);
  if (isRecord(key) && "~expression" in key) return key["~expression"];
  throw wrongArgument("A window's key", "a column or its name", key);
}

const isSortOrder = (key: unknown): key is SortOrder => "~sortKey" in Object(key);

const sortKeyOf = (key: string | ColumnLike | SortOrder): SortKey =>
  isSortOrder(key) ? key["~sortKey"] : ascending(keyOf(key));

function frameOf({ rowsBetween, rangeBetween }: UntypedWindow): WindowFrame | undefined {
  if (rowsBetween !== undefined && rangeBetween !== undefined) {
    refuse("A window takes rowsBetween or rangeBetween, not both.");
  }
  const bounds = rowsBetween ?? rangeBetween;
  if (bounds === undefined) return undefined;
  if (requireArray("A frame", bounds).length !== 2) refuse("A frame has a start and an end.");
  const unit = rowsBetween === undefined ? "range" : "rows";
  return { unit, start: boundOf(bounds[0], "preceding"), end: boundOf(bounds[1], "following") };
}

function boundOf(bound: RangeBound, unboundedSide: "preceding" | "following"): FrameBound {
  if (bound === "unbounded") return { side: unboundedSide };
  const [sign, value] = signAndSize(bound);
  if (sign === 0) return { side: "current" };
  return {
    side: sign < 0 ? "preceding" : "following",
    offset: { value, type: typeOfValue(value) },
  };
}

function signAndSize(bound: Exclude<RangeBound, string>): [sign: number, size: unknown] {
  if (bound instanceof DayTimeInterval) {
    const { microseconds } = bound;
    return [
      Number(microseconds),
      new DayTimeInterval(microseconds < 0n ? -microseconds : microseconds),
    ];
  }
  if (bound instanceof YearMonthInterval)
    return [bound.months, new YearMonthInterval(Math.abs(bound.months))];
  if (!Number.isFinite(bound))
    refuse('The bound of a frame must be a finite number, an interval or "unbounded".');
  return [bound, Math.abs(bound)];
}

function refuse(message: string): never {
  throw new AnalysisError({ message });
}
