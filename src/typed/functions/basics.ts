import type { UntypedColumn } from "../../engine/api/column.js";
import type { Vector } from "../../engine/types/vector.js";
import type { Column } from "../columns/column.js";
import type { Scalar, Text, Widened } from "../columns/values.js";

/** A plain value that tells its own column type. A decimal's digits would be read as a string. */
export type Plain = Exclude<Scalar, string> | Text | Vector | null;

/** The ways to start an expression. */
export interface BasicFunctions {
  /** The column of this name, for a DataFrame. A Dataset gives its columns to a callback. */
  readonly col: (name: string) => UntypedColumn;
  /** A column of a DataFrame, written in Spark's SQL, such as `"price * 2 AS twice"`. */
  readonly expr: (text: string) => UntypedColumn;
  /** A constant. A whole number is an integer or a long, and any other a double. */
  readonly lit: <V extends Plain>(value: V) => Column<Widened<V>, never>;
}
