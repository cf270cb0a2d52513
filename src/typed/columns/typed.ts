import type { UntypedColumn } from "../../engine/api/column.js";
import type { Expression } from "../../engine/plan/expression.js";
import type { Problem } from "../rows/problem.js";
import type { Column } from "./column.js";

/**
 * What a column is computed from. An expression has the kinds of all its parts, and a constant
 * has none (`never`).
 *
 * - `row`: one row of a table.
 * - `grouped`: one row of a group, which is never empty.
 * - `key`: the key of a group.
 * - `aggregate`: many rows.
 * - `nested`: an aggregate of an aggregate, which only `over` makes valid.
 * - `subtotal`: the level of a row of `rollup` or `cube`.
 * - `window`: the rows around one row.
 */
export type Kind = "row" | "grouped" | "key" | "aggregate" | "nested" | "subtotal" | "window";

/** What the compiler knows of a column. Only the expression exists at run time. */
export interface Typed<out V, out K = Kind> {
  readonly "~expression": Expression;
  readonly "~typed": true;
  readonly "~value": V;
  readonly "~kind": K;
}

/** A column of which the compiler knows nothing, such as `f.col("age")`. */
export interface Untyped {
  readonly "~expression": Expression;
  readonly "~typed"?: never;
}

/** The values of an operand, which is a column or a plain value. */
export type ValueOf<Operand> = Operand extends { readonly "~value": infer V } ? V : Operand;

export type KindOf<Operand> = Operand extends { readonly "~kind": infer K extends Kind }
  ? K
  : never;

/**
 * `Result`, unless one of `Operands` is untyped: that makes the result untyped too. A refused
 * operand is inferred as its whole constraint, and then gives a column that causes no second error.
 */
export type IfTyped<Operands, Result, Otherwise = UntypedColumn> = [
  Extract<Operands, Untyped>,
] extends [never]
  ? Result
  : [Extract<Operands, Problem<unknown>>] extends [never]
    ? Otherwise
    : Column<never, never>;

/** The column of `V` that is computed from a column of kind `K` and from `Operands`. */
export type Computed<V, K extends Kind, Operands> = IfTyped<
  Operands,
  Column<V, K | KindOf<Operands>>
>;
