import { AnalysisError } from "../errors/errors.js";
import { requireKnownOptions } from "../errors/known-options.js";
import { suggestion } from "../errors/nearest-name.js";
import type { Join, JoinType, SetOperation, SetOperator } from "../plan/combining.js";
import { column } from "../plan/expression.js";
import { columnsOf, type NamingFrame, requireColumn, type UntypedColumns } from "./arguments.js";
import type { ColumnLike } from "./column.js";

export interface CrossJoinOptions {
  /** Added to the right one of two columns of one name. Without it, such a pair is an error. */
  readonly suffix?: string | undefined;
}

export interface JoinOptions extends CrossJoinOptions {
  /** The columns that must be equal, which the result has once, or else a condition. */
  readonly on:
    | string
    | readonly string[]
    | ColumnLike
    | ((left: UntypedColumns, right: UntypedColumns) => ColumnLike);
  /** Default: `"inner"`. */
  readonly how?: JoinType | undefined;
}

const JOIN_TYPES: readonly string[] = ["inner", "left", "right", "full", "semi", "anti"];

export function joinPlan(left: NamingFrame, right: NamingFrame, options: JoinOptions): Join {
  requireKnownOptions("join", options, ["on", "how", "suffix"]);
  const { on, how = "inner", suffix } = options;
  if (!JOIN_TYPES.includes(how)) {
    const message = `There is no kind of join "${how}". ${suggestion(how, JOIN_TYPES)}`;
    throw new AnalysisError({ errorClass: "UNSUPPORTED_JOIN_TYPE", message });
  }
  const pairs = { ...crossJoinPlan(left, right, { suffix }), how };
  const names: unknown = typeof on === "string" ? [on] : on;
  if (Array.isArray(names)) {
    if (names.length === 0)
      throw new AnalysisError({ message: "A join needs a key. For all pairs, use crossJoin." });
    return { ...pairs, using: [...new Set<string>(names)].map((name) => column(name, left.exact)) };
  }
  const [l, r] = pairs.inputs;
  const condition =
    typeof on === "function"
      ? on(columnsOf({ ...left, plan: l }), columnsOf({ ...left, plan: r }))
      : on;
  return { ...pairs, condition: requireColumn(condition) };
}

export function crossJoinPlan(
  left: NamingFrame,
  right: NamingFrame,
  options: CrossJoinOptions,
): Join {
  requireKnownOptions("crossJoin", options, ["suffix"]);
  requireOneSession(left, right);
  return {
    kind: "join",
    inputs: [
      { kind: "aliased", inputs: [left.plan] },
      { kind: "aliased", inputs: [right.plan] },
    ],
    how: "inner",
    suffix: options.suffix ?? "",
  };
}

export function setPlan(
  operator: SetOperator,
  all: boolean,
  left: NamingFrame,
  right: NamingFrame,
): SetOperation {
  requireOneSession(left, right);
  const match = left.exact ? "exactName" : "name";
  return { kind: "setOperation", inputs: [left.plan, right.plan], operator, all, match };
}

function requireOneSession(left: NamingFrame, right: NamingFrame): void {
  if (left.engine === right.engine) return;
  throw new AnalysisError({
    message: "These tables belong to different sessions, so they cannot be combined.",
  });
}
