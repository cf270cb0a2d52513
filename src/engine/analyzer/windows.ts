import { AnalysisError } from "../errors/errors.js";
import type { FunctionEntry } from "../functions/entry.js";
import { type Definition, type Operator, projection } from "../plan/operator.js";
import { isFixed, isWindowed, someTerm, type Term, withArgs } from "../plan/term.js";
import type { FrameBound, WindowFrame, WindowShape } from "../plan/window.js";
import {
  type DataType,
  isDateTime,
  isIntegral,
  isNumeric,
  isOrderable,
} from "../types/data-type.js";
import { typeName } from "../types/type-name.js";
import { type Analysis, Definitions, extended } from "./analysis.js";
import { isGroupingLevel } from "./grouping-levels.js";
import { offsetsOf } from "./window-frames.js";

type Refuse = (errorClass: string, why: string) => never;

/** Checks what follows `OVER` against the function and the types of the keys. */
export function checkWindow(
  entry: FunctionEntry,
  { frame }: WindowShape,
  partitionBy: readonly Term[],
  orderBy: readonly Term[],
  refuse: Refuse,
): void {
  const unorderable = [...partitionBy, ...orderBy].find(({ type }) => !isOrderable(type));
  if (unorderable !== undefined) {
    refuse(
      "DATATYPE_MISMATCH.INVALID_ORDERING_TYPE",
      `a window's key cannot have type ${typeName(unorderable.type)}`,
    );
  }
  if (isGroupingLevel(entry.name)) {
    refuse("UNSUPPORTED_EXPR_FOR_WINDOW", "this function takes no window");
  }
  if (entry.kind === "window" && orderBy.length === 0) {
    refuse("WINDOW_FUNCTION_FRAME_NOT_ORDERED", "this function needs a window with orderBy");
  }
  if (frame === undefined) return;
  if (entry.kind === "window" && entry.takesFrame !== true) {
    refuse("WINDOW_FUNCTION_AND_FRAME_MISMATCH", "this function takes no frame");
  }
  if (
    reach(frame.start) > reach(frame.end) ||
    reach(frame.start) === Infinity ||
    reach(frame.end) === -Infinity
  ) {
    refuse(
      "DATATYPE_MISMATCH.SPECIFIED_WINDOW_FRAME_INVALID_BOUND",
      "the frame starts after it ends",
    );
  }
  checkOffsets(frame, orderBy, refuse);
}

function checkOffsets(frame: WindowFrame, orderBy: readonly Term[], refuse: Refuse): void {
  const offsets = offsetsOf(frame);
  if (frame.unit === "rows") {
    if (offsets.every(({ type }) => isIntegral(type))) return;
    refuse(
      "DATATYPE_MISMATCH.SPECIFIED_WINDOW_FRAME_UNACCEPTED_TYPE",
      "a frame of rows counts whole rows",
    );
  }
  const [key] = orderBy;
  if (key === undefined && (reach(frame.start) > -Infinity || reach(frame.end) < Infinity)) {
    refuse("DATATYPE_MISMATCH.RANGE_FRAME_WITHOUT_ORDER", "a range needs a window with orderBy");
  }
  if (offsets.length === 0) return;
  if (key === undefined || orderBy.length > 1) {
    refuse(
      "DATATYPE_MISMATCH.RANGE_FRAME_MULTI_ORDER",
      "a range with offsets needs exactly one sort key",
    );
  }
  const odd = offsets.find(({ type }) => !isOffsetOf(key.type, type));
  if (odd !== undefined) {
    refuse(
      "DATATYPE_MISMATCH.RANGE_FRAME_INVALID_TYPE",
      `a range over type ${typeName(key.type)} cannot have an offset of type ${typeName(odd.type)}`,
    );
  }
  if (isDateTime(key.type) && new Set(offsets.map(({ type }) => type.kind)).size > 1) {
    refuse(
      "DATATYPE_MISMATCH.SPECIFIED_WINDOW_FRAME_DIFF_TYPES",
      "the bounds of a range must be of one type",
    );
  }
}

function isOffsetOf(key: DataType, offset: DataType): boolean {
  if (isNumeric(key)) return isNumeric(offset);
  if (key.kind === "date" && isIntegral(offset)) return true;
  return (
    isDateTime(key) && (offset.kind === "dayTimeInterval" || offset.kind === "yearMonthInterval")
  );
}

/** How far a bound is from the current row, to compare it with another of its type. */
function reach(bound: FrameBound): number {
  if (bound.side === "current") return 0;
  const { value = Infinity } = bound.offset ?? {};
  const size: unknown =
    typeof value === "object" && value !== null ? Object.values(value)[0] : value;
  return Number(size) * (bound.side === "preceding" ? -1 : 1);
}

/**
 * Projects columns that may hold window calls. Those get an operator of their own, over plain
 * columns, so that no rewrite or lowering can put one inside a lambda or another call.
 */
export function projectWindows(
  input: Operator,
  columns: readonly Definition[],
  analysis: Analysis,
): Operator {
  if (!columns.some(([, term]) => someTerm(term, isWindowed))) return projection(input, columns);
  const [before, during] = [new Definitions(analysis), new Definitions(analysis)];
  const lift = (term: Term): Term => {
    if (!isWindowed(term)) return withArgs(term, term.args.map(lift));
    if (term.args.some((arg) => someTerm(arg, isWindowed))) {
      throw new AnalysisError({
        message: "A window function cannot stand inside another. Use two steps.",
      });
    }
    const own = term.args.length - term.over.partitions - term.over.order.length;
    const args = term.args.map((arg, i) =>
      i < own && isFixed(arg) ? arg : before.columnFor("argument", arg),
    );
    return during.columnFor(term.entry.name, withArgs(term, args));
  };
  const after = columns.map(([column, term]): Definition => [column, lift(term)]);
  const source = extended(input, before.all);
  const output = [...source.output, ...during.all.map(([column]) => column)];
  return projection({ kind: "windowing", inputs: [source], windows: during.all, output }, after);
}
