import { defined } from "../errors/defined.js";
import type { SortKey } from "../plan/expression.js";
import type { Operator } from "../plan/operator.js";
import type { Attribute, Term, Violation } from "../plan/term.js";
import { foldPlan } from "../plan/traverse.js";
import { columnSql, TermCompiler } from "./compile-term.js";
import type { Dialect } from "./dialect.js";

export interface CompiledQuery {
  readonly sql: string;
  readonly violations: readonly Violation[];
}

/** Writes a plan as one query, with a `SELECT` for each operator. */
export function compileQuery(root: Operator, dialect: Dialect): CompiledQuery {
  const terms = new TermCompiler(dialect);
  const sql = foldPlan<Operator, string>(root, (node, [input]) =>
    select(node, `(${input ?? ""}) t`, terms, dialect),
  );
  return { sql, violations: terms.violations };
}

function select(node: Operator, from: string, terms: TermCompiler, dialect: Dialect): string {
  const compile = (term: Term): string => terms.compile(term);
  switch (node.kind) {
    case "scan": {
      const read = node.indices.map((index) => defined(node.table.columns[index]));
      return `SELECT ${list(node.output, read)} FROM ${node.table.from}`;
    }
    case "sequence":
      return `SELECT ${list(node.output, ["id"])} FROM ${dialect.sequence(node.end)}`;
    case "projection":
      return `SELECT ${list(node.output, node.terms.map(compile))} FROM ${from}`;
    case "selection":
      return `SELECT * FROM ${from} WHERE ${compile(node.condition)}`;
    case "aggregation": {
      const keys = node.keys.map(columnSql);
      const columns = list(node.output, [...keys, ...node.aggregates.map(compile)], "count(*)");
      return `SELECT ${columns} FROM ${from}${keys.length > 0 ? ` GROUP BY ${keys.join(", ")}` : ""}`;
    }
    case "ordering": {
      const keys = node.keys.map(
        (key) => `${dialect.orderKey(compile(key.by), key.by.type)} ${direction(key)}`,
      );
      return `SELECT * FROM ${from} ORDER BY ${keys.join(", ")}`;
    }
    case "slice":
      return `SELECT * FROM ${from} LIMIT ${node.count}`;
    case "expansion": {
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

/** The engines' defaults for nulls differ, so their place is always written. */
export const direction = ({ descending, nullsFirst }: SortKey<unknown>): string =>
  `${descending ? "DESC" : "ASC"} NULLS ${nullsFirst ? "FIRST" : "LAST"}`;
