import type { RecordBatch } from "apache-arrow";
import type { Effect } from "effect/Effect";
import type { Stream } from "effect/Stream";
import type { Columns } from "../batches/copy-columns.js";
import type { TypedsetError } from "../errors/errors.js";
import type { ReadMode } from "../files/read-mode.js";
import type { Field } from "../types/data-type.js";
import type { Aliased, Distinct, Join, SetOperation } from "./combining.js";
import type { DeclaredField } from "./declared-field.js";
import type { Alias, ColumnName, Expression, Literal, SortKey } from "./expression.js";
import type { FilterRows, MapRows } from "./mapping.js";
import type { LateralView, Select, Statement, Values } from "./select.js";
import type { Source } from "./source.js";
import type { ReadStream, Watermark } from "./stream.js";
import type { Pivot, Unpivot } from "./reshaping.js";

/** A query as the user wrote it: lazy, immutable and not yet checked. */
export type Relation =
  | Read
  | LocalRows
  | Generated
  | Range
  | Conform
  | ConformSome
  | Vet
  | Refine
  | Sift
  | Project
  | WithColumns
  | Drop
  | Rename
  | Filter
  | Aggregate
  | Sort
  | SortByAll
  | Limit
  | DropNulls
  | FillNulls
  | Sample
  | Describe
  | PrettyStrings
  | Cache
  | Aliased
  | Join
  | SetOperation
  | Distinct
  | Pivot
  | Unpivot
  | Replace
  | Select
  | Values
  | LateralView
  | Statement
  | Repartition
  | MapRows
  | FilterRows
  | ReadStream
  | Watermark;

export interface Leaf<Kind extends string> {
  readonly kind: Kind;
  readonly inputs: readonly [];
}

export interface Step<Kind extends string> {
  readonly kind: Kind;
  readonly inputs: readonly [Relation];
}

export interface Binary<Kind extends string> {
  readonly kind: Kind;
  readonly inputs: readonly [left: Relation, right: Relation];
}

export interface Read extends Leaf<"read"> {
  readonly source: Source;
}

/** Rows from memory. */
export interface LocalRows extends Leaf<"local"> {
  readonly fields: readonly Field[];
  /** The first rows, already in Arrow's layout. */
  readonly blocks?: readonly Columns[];
  /** The other rows, as one array of JavaScript values for each field. */
  readonly columns: readonly (readonly unknown[])[];
}

/** Rows that JavaScript makes anew for each action. */
export interface Generated extends Leaf<"generated"> {
  /** What `explain` calls it. */
  readonly description: string;
  /** Whether every run gives the same rows in the same order. */
  readonly repeatable: boolean;
  /** Set if the rows are in this process's memory anyway, so that a disk would only slow them. */
  readonly isInMemory?: boolean;
  /** The same as `fields`, if they are known without any work. */
  readonly declared?: readonly Field[];
  readonly fields: Effect<readonly Field[], TypedsetError>;
  readonly batches: Stream<RecordBatch, TypedsetError>;
}

/** The whole numbers from 0 up to `end`, in the column `id`. */
export interface Range extends Leaf<"range"> {
  readonly end: number;
}

/** Picks the declared columns, converts them and refuses values that break their rules. */
export interface Conform extends Step<"conform"> {
  readonly fields: readonly DeclaredField[];
}

/** Like `conform`, but the other columns stay, and each keeps its place. */
export interface ConformSome extends Step<"conformSome"> {
  readonly fields: readonly DeclaredField[];
}

/** Like `conform`, for rows with `PROVENANCE`: it nulls a bad value and notes the fault. */
export interface Vet extends Step<"vet"> {
  readonly fields: readonly DeclaredField[];
}

/** Applies the refinements of `fields`, which are the input's first columns, in JavaScript. */
export interface Refine extends Step<"refine"> {
  readonly fields: readonly DeclaredField[];
  /** Whether rows may come to this process for no other reason. */
  readonly isAllowed: boolean;
}

/** Drops the rows with `PROVENANCE` that a lenient mode does not keep, and those columns. */
export interface Sift extends Step<"sift"> {
  readonly mode: Exclude<ReadMode, "failFast">;
  /** The columns as a schema declares them, if one does. */
  readonly fields?: readonly Field[] | undefined;
}

export interface Project extends Step<"project"> {
  readonly columns: readonly Expression[];
}

/** Adds columns, or replaces them in place. */
export interface WithColumns extends Step<"withColumns"> {
  readonly columns: readonly Alias[];
  /** Whether only a name in the same letter case is replaced. */
  readonly exact: boolean;
  /** Who adds them, when that one must never replace a column. */
  readonly addedBy?: string;
}

export interface Drop extends Step<"drop"> {
  readonly columns: readonly ColumnName[];
}

export interface Rename extends Step<"rename"> {
  readonly renames: readonly (readonly [from: ColumnName, to: string])[];
  /** Whether to pass over a column that is not there. */
  readonly ifPresent?: boolean;
}

export interface Filter extends Step<"filter"> {
  readonly condition: Expression;
}

export type GroupingSets = readonly (readonly number[])[];

/** Gives the keys, then `columns`. With no keys, it gives one row. */
export interface Aggregate extends Step<"aggregate"> {
  readonly keys: readonly Expression[];
  /** The subsets of the keys to group by in turn, by index. A key that one leaves out is null. */
  readonly sets?: GroupingSets | undefined;
  readonly columns: readonly Expression[];
}

export interface Sort extends Step<"sort"> {
  readonly keys: readonly SortKey[];
}

/** Puts rows in an order that depends on their values alone. */
export type SortByAll = Step<"sortByAll">;

/** Skips `offset` rows, then keeps `count`. */
export interface Limit extends Step<"limit"> {
  readonly count?: number;
  readonly offset?: number;
}

/** Keeps the rows in which enough of `columns` (all, if empty) are neither null nor NaN. */
export interface DropNulls extends Step<"dropNulls"> {
  readonly columns: readonly ColumnName[];
  readonly atLeast: number | "all";
}

export interface FillNulls extends Step<"fillNulls"> {
  readonly fills: readonly (readonly [column: ColumnName, value: Literal])[];
}

/** Draws a number in [0, 1) for each row position, and keeps the rows in [`lower`, `upper`). */
export interface Sample extends Step<"sample"> {
  readonly lower: number;
  readonly upper: number;
  readonly seed: number;
  /** Keeps all the other rows instead. */
  readonly complement?: boolean;
  /** Repeats each row a Poisson number of times instead, with `upper` as the mean. */
  readonly withReplacement?: boolean;
}

/** For each column, pairs of a value and what to put in its place. */
export interface Replace extends Step<"replace"> {
  readonly columns: readonly (readonly [ColumnName, readonly (readonly [Literal, Literal])[]])[];
}

/** Asks a cluster to deal the rows out anew. It changes no row. */
export interface Repartition extends Step<"repartition"> {
  readonly count: number;
  readonly columns: readonly ColumnName[];
}

/** Summary statistics of `columns` (all that have any, if empty), as strings. */
export interface Describe extends Step<"describe"> {
  readonly statistics: readonly string[];
  readonly columns: readonly ColumnName[];
}

/** Every column as the text that `show` prints for it. */
export type PrettyStrings = Step<"prettyStrings">;

/** Computes its input once, at the first action that needs it. */
export type Cache = Step<"cache">;
