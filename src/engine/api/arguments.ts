import { inspect } from "node:util";
import { declaredFields } from "../analyzer/declared-fields.js";
import { AnalysisError } from "../errors/errors.js";
import { isRecord } from "../errors/wrong-argument.js";
import {
  type Alias,
  ascending,
  column,
  type Expression,
  type SortKey,
  star,
} from "../plan/expression.js";
import type { RddHome } from "../rdd/source.js";
import type { Frame } from "../runtime/execute.js";
import { type ColumnLike, isColumn, named, type SortOrder, UntypedColumn } from "./column.js";

/** A frame, and how its verbs read names. */
export interface NamingFrame extends Frame, RddHome {
  /** Whether names must match in letter case, as on a Dataset. */
  readonly exact: boolean;
}

/** What a DataFrame's callbacks get: any property is the column of that name. */
export type UntypedColumns = Readonly<Record<string, UntypedColumn>>;

/** A value, or a callback that makes it from the table's columns. */
export type OrCallback<A> = A | ((columns: UntypedColumns) => A);

export type NamedColumns = Readonly<Record<string, ColumnLike>>;

/** What `select`, `groupBy` and `agg` take: names, columns, or an object that names columns. */
export type ColumnsArgument = OrCallback<
  string | ColumnLike | readonly (string | ColumnLike)[] | NamedColumns
>;

export type OrderArgument = OrCallback<Ordering | readonly Ordering[]>;

type Ordering = string | ColumnLike | SortOrder;

export function columnsOf({ plan, exact }: NamingFrame): UntypedColumns {
  const get = (name: string): UntypedColumn =>
    new UntypedColumn({ kind: "column", args: [], name, exact, owner: plan });
  return new Proxy<UntypedColumns>(
    {},
    {
      get: (_, name) => (typeof name === "string" ? get(name) : undefined),
      getOwnPropertyDescriptor: (_, name) =>
        typeof name === "string"
          ? { value: get(name), enumerable: true, configurable: true }
          : undefined,
      ownKeys() {
        const fields = declaredFields(plan);
        if (fields !== undefined) return [...new Set(fields.map(({ name }) => name))];
        throw new AnalysisError({
          message:
            'The columns of this DataFrame are not known until it runs, so they cannot be listed or spread. Use withColumns, or select("*", ...).',
        });
      },
    },
  );
}

const evaluate = (frame: NamingFrame, argument: unknown): unknown =>
  typeof argument === "function"
    ? (argument as (c: UntypedColumns) => unknown)(columnsOf(frame))
    : argument;

/** A column's expression, in which SQL text calls the UDFs that the session has now. */
export function requireColumn({ engine }: Frame, value: unknown): Expression {
  if (isColumn(value)) return engine.udfs.bind(value["~expression"]);
  const hint =
    typeof value === "boolean" ? "Compare with methods such as eq and gt" : "Wrap a value in f.lit";
  throw new AnalysisError({ message: `Expected a column, but got ${typeof value}. ${hint}.` });
}

export const toExpression = (frame: NamingFrame, argument: OrCallback<ColumnLike>): Expression =>
  requireColumn(frame, evaluate(frame, argument));

export function toAliases(frame: NamingFrame, argument: OrCallback<NamedColumns>): Alias[] {
  const columns = evaluate(frame, argument);
  if (!isRecord(columns) || isColumn(columns)) {
    throw new AnalysisError({
      message: "Expected an object of named columns, as in (c) => ({ x: c.a }).",
    });
  }
  return Object.entries(columns as object).map(([name, value]) =>
    named(requireColumn(frame, value), name),
  );
}

export function toExpressions(frame: NamingFrame, args: readonly ColumnsArgument[]): Expression[] {
  return args
    .flatMap((argument) => evaluate(frame, argument))
    .flatMap((item): Expression | Expression[] => {
      if (typeof item === "string")
        return item === "*" && !frame.exact ? star : column(item, frame.exact);
      return isColumn(item) ? requireColumn(frame, item) : toAliases(frame, item as NamedColumns);
    });
}

export function toSortKeys(frame: NamingFrame, args: readonly OrderArgument[]): SortKey[] {
  return args
    .flatMap((argument) => evaluate(frame, argument))
    .map((item) => {
      if (typeof item === "string") return ascending(column(item, frame.exact));
      const isOrder = typeof item === "object" && item !== null && "~sortKey" in item;
      if (!isOrder) return ascending(requireColumn(frame, item));
      const key = (item as SortOrder)["~sortKey"];
      return { ...key, by: frame.engine.udfs.bind(key.by) };
    });
}

export function requireCount(what: string, count: number): number {
  if (Number.isSafeInteger(count) && count >= 0) return count;
  throw new AnalysisError({
    message: `${what} must be a whole number from 0 up, but is ${inspect(count)}.`,
  });
}
