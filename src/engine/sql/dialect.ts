import type { CastMode } from "../plan/expression.js";
import type { Term } from "../plan/term.js";
import type { FrameOffset } from "../plan/window.js";
import type { DataType } from "../types/data-type.js";

/** An argument as a lowering sees it. In a template string, it is its SQL. */
export interface Operand {
  readonly type: DataType;
  readonly nullable: boolean;
  /** The analyzed argument, from which a lowering can read a constant. */
  readonly term: Term;
  /** For a lambda, which is written as its body, the names of its parameters. */
  readonly params: readonly string[];
  /** Safe beside any operator, and to use several times: the compiler evaluates it only once. */
  toString(): string;
}

/** What differs between the engines' SQL, apart from the functions of the catalogue. */
export interface Dialect {
  /** The key of this dialect's lowering in a catalogue entry. */
  readonly name: "duckdb" | "spark";
  literal(value: unknown, type: DataType): string;
  cast(value: Operand, to: DataType, mode: CastMode): string;
  /** Holds a function's result to the type that the analyzer gave it. */
  typed(sql: string, type: DataType): string;
  /** SQL that sorts as a value of this type does in Spark. */
  orderKey(value: string, type: DataType): string;
  /** The value that stands for all those equal to this one, as the key of their group. */
  groupKey(value: string, type: DataType): string;
  frameOffset(offset: FrameOffset): string;
  /** A call of a window function that skips nulls, from the call without its closing bracket. */
  ignoringNulls(openCall: string): string;
  /** What follows `SELECT` to have the rows dealt out anew, on an engine that has partitions. */
  repartition(count: number, keys: readonly string[]): string;
  /** The words that sort each partition on its own. */
  readonly partitionSort: string;
  /** The words before `JOIN` for the joins that keep the left side's columns only. */
  readonly halfJoins: { readonly semi: string; readonly anti: string };
  /** Fails the query with a message, which is SQL too. */
  raise(message: string): string;
  /** Evaluates each of `values` once, for a `body` that refers to them as often as it likes. */
  share(values: readonly string[], name: string, body: (names: string[]) => string): string;
  /** What follows `FROM` to give the column `id`, from 0 up to `end`. */
  sequence(end: number): string;
  /** A query that gives `kept`, then the generator's columns under the names in `generated`. */
  expand(from: string, kept: string[], generator: string, generated: string[]): string;
}
