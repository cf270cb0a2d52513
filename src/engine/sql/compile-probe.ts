import { defined } from "../errors/defined.js";
import type { Probe } from "../plan/operator.js";
import type { Term } from "../plan/term.js";
import { columnSql } from "./compile-term.js";

/** A query over `from` that consults the subquery `inner`. `key` writes a term to be compared. */
export function compileProbe(
  node: Probe,
  from: string,
  inner: string,
  key: (term: Term) => string,
): string {
  const { result } = node;
  const value = subquery(node, inner, key);
  if (typeof result !== "string") return `SELECT *, ${value} AS ${columnSql(result)} FROM ${from}`;
  return `SELECT * FROM ${from} WHERE ${result === "holds" ? value : `NOT (${value})`}`;
}

function subquery(node: Probe, inner: string, key: (term: Term) => string): string {
  const { form, values, columns, result } = node;
  const select = (list: string, where = ""): string => `(SELECT ${list} FROM (${inner}) q${where})`;
  if (form === "exists") return `EXISTS ${select("1")}`;
  const first = defined(columns[0]);
  if (form === "scalar") return select(columnSql(first));
  if (columns.length === 1) return `(${key(defined(values[0]))} IN ${select(key(first))})`;

  // DuckDB's own IN of several columns can be neither correlated nor trusted with nulls.
  const equal = columns.map((each, i) => `${key(defined(values[i]))} = ${key(each)}`).join(" AND ");
  const found = `EXISTS ${select("1", ` WHERE ${equal}`)}`;
  if (result === "holds" || ![...values, ...columns].some(({ nullable }) => nullable)) return found;
  const unknown = `EXISTS ${select("1", ` WHERE (${equal}) IS NULL`)}`;
  return `CASE WHEN ${found} THEN true WHEN ${unknown} THEN NULL ELSE false END`;
}
