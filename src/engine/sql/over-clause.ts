import type { Direction, FrameBound, FrameOffset, WindowShape } from "../plan/window.js";

/** The engines' defaults for nulls differ, so their place is always written. */
export const direction = ({ descending, nullsFirst }: Direction): string =>
  `${descending ? "DESC" : "ASC"} NULLS ${nullsFirst ? "FIRST" : "LAST"}`;

/** `OVER (...)`, from keys that are already written. */
export function overClause(
  { order, frame }: WindowShape,
  partitionBy: readonly string[],
  orderBy: readonly string[],
  writeOffset: (offset: FrameOffset) => string,
): string {
  const bound = (end: FrameBound): string => {
    if (end.side === "current") return "CURRENT ROW";
    return `${end.offset === undefined ? "UNBOUNDED" : writeOffset(end.offset)} ${end.side.toUpperCase()}`;
  };
  const clauses = [
    partitionBy.length > 0 && `PARTITION BY ${partitionBy.join(", ")}`,
    order.length > 0 &&
      `ORDER BY ${order.map((key, i) => `${orderBy[i] ?? ""} ${direction(key)}`).join(", ")}`,
    frame !== undefined &&
      `${frame.unit.toUpperCase()} BETWEEN ${bound(frame.start)} AND ${bound(frame.end)}`,
  ];
  return `OVER (${clauses.filter((clause) => clause !== false).join(" ")})`;
}
