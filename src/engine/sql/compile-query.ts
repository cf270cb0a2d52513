import { defined } from "../errors/defined.js";
import { isTimeWindow } from "../functions/dates/time-windows.js";
import type {
  Aggregation,
  Joining,
  Operator,
  Ordering,
  Projection,
  Selection,
} from "../plan/operator.js";
import type { Attribute, Term, Violation } from "../plan/term.js";
import { foldPlan } from "../plan/traverse.js";
import { compileCondition } from "./compile-condition.js";
import { compileProbe } from "./compile-probe.js";
import { columnSql, TermCompiler } from "./compile-term.js";
import { compileTimeWindows } from "./compile-time-windows.js";
import type { Dialect } from "./dialect.js";
import { direction } from "./over-clause.js";

export interface CompiledQuery {
  readonly sql: string;
  readonly violations: ReadonlyMap<number, Violation>;
}

interface Written {
  readonly sql: string;
  /** For a join, what follows its `FROM`, and how many tables that has. */
  readonly join?: { readonly from: string; readonly tables: number };
  /** For a filter, what follows its `FROM`, for the next step to put its own columns before. */
  readonly filtered?: string;
  /** For a step that computes its columns, the SQL of each, and what follows their `FROM`. */
  readonly listed?: { readonly items: readonly string[]; readonly rest: string };
  /** Set if it names its columns and ends in a sort by those names. */
  readonly isSorted?: boolean;
}

/**
 * Writes a plan as one query. Binding each nested `SELECT` is much of a small query's time, so a
 * filter, the columns computed from it, their new names and a sort by them share one.
 */
export function compileQuery(root: Operator, dialect: Dialect): CompiledQuery {
  const terms = new TermCompiler(dialect);
  const { sql } = foldPlan<Operator, Written>(root, (node, inputs) => {
    switch (node.kind) {
      case "join":
        return joined(node, inputs, terms, dialect);
      case "selection": {
        const condition = compileCondition(node.condition, (term) => terms.compile(term));
        const filtered = `${nested(defined(inputs[0]))} WHERE ${condition}`;
        return { sql: `SELECT * FROM ${filtered}`, filtered };
      }
      case "projection":
        return projected(node, defined(inputs[0]), terms);
      case "aggregation":
        return aggregated(node, defined(inputs[0]), terms, dialect);
      case "ordering":
        return sorted(node, defined(inputs[0]), terms, dialect);
      default:
        return { sql: select(node, inputs, terms, dialect) };
    }
  });
  return { sql, violations: terms.violations };
}

const nested = ({ sql }: Written, index = 0): string => `(${sql}) t${index}`;

function listing(
  output: readonly Attribute[],
  items: readonly string[],
  rest: string,
  filler?: string,
): Written {
  return { sql: `SELECT ${list(output, items, filler)} FROM ${rest}`, listed: { items, rest } };
}

function projected(node: Projection, input: Written, terms: TermCompiler): Written {
  const items = node.terms.map((term) => terms.compile(term));
  const given = node.inputs[0].output;
  const passesAll =
    given.length > 0 &&
    given.length === items.length &&
    given.every((column, i) => columnSql(column) === items[i]);
  if (passesAll && input.listed !== undefined) {
    return listing(node.output, input.listed.items, input.listed.rest);
  }
  const keepsNames = node.output.every((column, i) => columnSql(column) === items[i]);
  if (passesAll && keepsNames && input.isSorted === true) return input;
  return listing(node.output, items, input.filtered ?? nested(input));
}

function aggregated(
  node: Aggregation,
  input: Written,
  terms: TermCompiler,
  dialect: Dialect,
): Written {
  const items = [
    ...node.keys.map((key) => dialect.groupKey(columnSql(key), key.type)),
    ...node.aggregates.map((term) => terms.compile(term)),
  ];
  const rest = (input.filtered ?? nested(input)) + groupBy(node);
  return listing(node.output, items, rest, "count(*)");
}

function sorted(node: Ordering, input: Written, terms: TermCompiler, dialect: Dialect): Written {
  const keys = node.keys.map(({ by }) => dialect.orderKey(terms.compile(by), by.type));
  const words = node.withinPartitions === true ? dialect.partitionSort : "ORDER BY";
  const clause = `${words} ${node.keys.map((key, i) => `${defined(keys[i])} ${direction(key)}`).join(", ")}`;
  // Only a bare name is sure to mean a column of the same `SELECT`.
  const names = new Set(node.output.map(columnSql));
  return input.listed !== undefined && keys.every((key) => names.has(key))
    ? { sql: `${input.sql} ${clause}`, isSorted: true }
    : { sql: `SELECT * FROM ${nested(input)} ${clause}` };
}

/** A chain of joins shares one `FROM`, since DuckDB reorders no join across a `SELECT`. */
function joined(
  { how, condition, output }: Joining,
  [left, right]: readonly Written[],
  terms: TermCompiler,
  dialect: Dialect,
): Written {
  const { from: first, tables } = left?.join ?? { from: `(${defined(left).sql}) t0`, tables: 1 };
  const words = how === "semi" || how === "anti" ? dialect.halfJoins[how] : how.toUpperCase();
  const table = `(${defined(right).sql}) t${tables}`;
  const on = condition && compileCondition(condition, (term) => terms.compile(term));
  const from =
    on === undefined && how === "inner"
      ? `${first} CROSS JOIN ${table}`
      : `${first} ${words} JOIN ${table} ON ${on ?? "true"}`;
  const sql = `SELECT ${list(output, output.map(columnSql))} FROM ${from}`;
  return { sql, join: { from, tables: tables + 1 } };
}

function select(
  node: Exclude<Operator, Joining | Selection | Projection | Aggregation | Ordering>,
  inputs: readonly Written[],
  terms: TermCompiler,
  dialect: Dialect,
): string {
  const [from = "", other = ""] = inputs.map(nested);
  const compile = (term: Term): string => terms.compile(term);
  const keySql = (key: Attribute): string => dialect.groupKey(columnSql(key), key.type);
  switch (node.kind) {
    case "scan": {
      const read = node.indices.map((index) => defined(node.table.columns[index]));
      return `SELECT ${list(node.output, read)} FROM ${node.table.from}`;
    }
    case "sequence":
      return `SELECT ${list(node.output, ["id"])} FROM ${dialect.sequence(node.end)}`;
    case "slice": {
      const limit = node.count === undefined ? "" : ` LIMIT ${node.count}`;
      return `SELECT * FROM ${from}${limit}${node.offset > 0 ? ` OFFSET ${node.offset}` : ""}`;
    }
    case "windowing": {
      const added = node.windows.map(([, term]) => compile(term));
      return `SELECT ${list(node.output, [...node.inputs[0].output.map(columnSql), ...added])} FROM ${from}`;
    }
    case "rows": {
      const rows = node.rows.map((row) => `(${row.map(compile).join(", ")})`).join(", ");
      return `SELECT * FROM (VALUES ${rows}) t(${node.output.map(columnSql).join(", ")})`;
    }
    case "probe":
      return compileProbe(node, from, defined(inputs[1]).sql, (term) =>
        dialect.orderKey(compile(term), term.type),
      );
    case "combination": {
      const stacks = node.operator === "union" && node.all;
      const [first, second] = node.columns.map((columns) =>
        list(node.output, columns.map(stacks ? columnSql : keySql)),
      );
      const words = node.operator.toUpperCase() + (node.all ? " ALL" : "");
      return `SELECT ${defined(first)} FROM ${from} ${words} SELECT ${defined(second)} FROM ${other}`;
    }
    case "exchange":
      return `SELECT ${dialect.repartition(node.count, node.keys.map(columnSql))}* FROM ${from}`;
    case "mapping":
    case "refining":
      throw new Error("A user's function has no SQL: the runtime must run it first.");
    case "watermarking":
    case "deduplication":
      throw new Error("A step with state has no SQL: the streaming query must take it out first.");
    case "expansion": {
      if (isTimeWindow(node.generator)) return compileTimeWindows(node, from, terms, dialect);
      const kept = node.inputs[0].output.map(columnSql);
      return dialect.expand(from, kept, terms.call(node.generator), node.generated.map(columnSql));
    }
  }
}

/** A select list. SQL has no empty one, so `filler` stands in when no column is wanted. */
function list(output: readonly Attribute[], sql: readonly string[], filler = "true"): string {
  if (output.length === 0) return `${filler} AS filler`;
  const names = output.map(columnSql);
  return names
    .map((name, i) => (sql[i] === name ? name : `${defined(sql[i])} AS ${name}`))
    .join(", ");
}

function groupBy({ keys, sets }: Aggregation): string {
  const names = keys.map(columnSql);
  if (sets === undefined) return names.length > 0 ? ` GROUP BY ${names.join(", ")}` : "";
  const lists = sets.map((set) => `(${set.map((index) => names[index]).join(", ")})`);
  // As in Spark, no rows make no groups, not even a grand total.
  return ` GROUP BY GROUPING SETS (${lists.join(", ")}) HAVING count(*) > 0`;
}
