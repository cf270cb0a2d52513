import { isInterval } from "../types/coercion.js";
import type { DataType } from "../types/data-type.js";

/** A distance from the current row: a count, a difference of sort keys, or an interval. */
export interface FrameOffset {
  readonly value: unknown;
  readonly type: DataType;
}

/** One end of a window's frame. Without an offset, it is the end of the partition on that side. */
export type FrameBound =
  | { readonly side: "current" }
  | { readonly side: "preceding" | "following"; readonly offset?: FrameOffset };

/** The rows around the current one that an aggregate sees: by position, or by the sort key's value. */
export interface WindowFrame {
  readonly unit: "rows" | "range";
  readonly start: FrameBound;
  readonly end: FrameBound;
}

export interface Direction {
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

/** What follows `OVER`, without its expressions, which stand among the call's arguments. */
export interface WindowShape {
  readonly partitions: number;
  readonly order: readonly Direction[];
  readonly frame?: WindowFrame | undefined;
}

/** The clauses of a call. Their expressions follow the call's own in `args`, so that one walk sees all. */
export interface Clauses {
  readonly distinct?: boolean | undefined;
  /** Whether there is a `FILTER (WHERE ...)`. */
  readonly filtered?: boolean | undefined;
  readonly ignoreNulls?: boolean | undefined;
  readonly over?: WindowShape | undefined;
}

export interface CallParts<A> {
  readonly own: readonly A[];
  readonly filter: A | undefined;
  readonly partitionBy: readonly A[];
  readonly orderBy: readonly A[];
}

/** Takes a call's `args` apart: its own, then the filter, the partition keys and the sort keys. */
export function partsOf<A>({ filtered, over }: Clauses, args: readonly A[]): CallParts<A> {
  const order = args.length - (over?.order.length ?? 0);
  const partitions = order - (over?.partitions ?? 0);
  const own = partitions - (filtered === true ? 1 : 0);
  return {
    own: args.slice(0, own),
    filter: filtered === true ? args[own] : undefined,
    partitionBy: args.slice(partitions, order),
    orderBy: args.slice(order),
  };
}

const isAtInterval = (bound: FrameBound): boolean =>
  bound.side !== "current" && bound.offset !== undefined && isInterval(bound.offset.type);

/**
 * Whether a frame is known to hold the current row, and so is never empty. The typed layer cannot
 * see the sign of an interval, so the two agree only if it goes unseen here too.
 */
export const holdsCurrentRow = (frame: WindowFrame | undefined): boolean =>
  frame === undefined ||
  (frame.start.side !== "following" &&
    frame.end.side !== "preceding" &&
    ![frame.start, frame.end].some(isAtInterval));
