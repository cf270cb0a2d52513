import type { DataType } from "../types/data-type.js";
import type { Relation } from "./relation.js";

/**
 * An expression as the user wrote it: names are not yet resolved and types are not yet known.
 * Every kind keeps its operands in `args`, so that one walk serves all of them.
 */
export type Expression = ColumnName | Star | Literal | Call | Cast | Case | Alias;

interface Node<Kind extends string, Args extends readonly Expression[]> {
  readonly kind: Kind;
  readonly args: Args;
}

export interface ColumnName extends Node<"column", readonly []> {
  readonly name: string;
  /** Whether letter case must match, as it must on a Dataset. */
  readonly exact: boolean;
  /** The table whose callback gave this column out. No other table accepts it. */
  readonly owner?: Relation;
}

/** Every column of the input. */
export type Star = Node<"star", readonly []>;

export interface Literal extends Node<"literal", readonly []> {
  /** The JavaScript value of `type`, or null. */
  readonly value: unknown;
  readonly type: DataType;
  /**
   * Set when the type was guessed from a JavaScript value. A `Date` stands for three types and a
   * string for two, so such a literal takes the type of what it stands beside.
   */
  readonly guessed?: true;
}

/** A function of the catalogue, operators included. */
export interface Call extends Node<"call", readonly Expression[]> {
  readonly name: string;
  readonly distinct?: boolean;
}

/** What a value that does not fit gives: an error, or null. */
export type CastMode = "ansi" | "try";

export interface Cast extends Node<"cast", readonly [Expression]> {
  readonly to: DataType;
  readonly mode: CastMode;
  /** Makes it an error where even Spark's ANSI cast gives null, so that a cast adds no null. */
  readonly total?: boolean;
}

/** `args` holds conditions and results in turn, and last the result for when none holds. */
export type Case = Node<"case", readonly Expression[]>;

export interface Alias extends Node<"alias", readonly [Expression]> {
  readonly name: string;
}

export interface SortKey<E = Expression> {
  readonly by: E;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

export const column = (name: string, exact = true): ColumnName => ({
  kind: "column",
  args: [],
  name,
  exact,
});

export const star: Star = { kind: "star", args: [] };

export const literal = (value: unknown, type: DataType): Literal => ({
  kind: "literal",
  args: [],
  value,
  type,
});

export const call = (name: string, ...args: readonly Expression[]): Call => ({
  kind: "call",
  args,
  name,
});

export const cast = (value: Expression, to: DataType, mode: CastMode = "ansi"): Cast => ({
  kind: "cast",
  args: [value],
  to,
  mode,
});

/** The cast of a program, whose types promise that it adds no null. */
export const totalCast = (value: Expression, to: DataType): Cast => ({
  ...cast(value, to),
  total: true,
});

export const caseOf = (...args: readonly Expression[]): Case => ({ kind: "case", args });

export const alias = (value: Expression, name: string): Alias => ({
  kind: "alias",
  args: [value],
  name,
});

export const ascending = <E>(by: E): SortKey<E> => ({ by, descending: false, nullsFirst: true });
