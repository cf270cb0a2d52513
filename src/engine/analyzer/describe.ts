import { defined } from "../errors/defined.js";
import { AnalysisError } from "../errors/errors.js";
import { quoted, suggestion } from "../errors/nearest-name.js";
import type { Operator } from "../plan/operator.js";
import type { Describe } from "../plan/relation.js";
import { constant, type Term } from "../plan/term.js";
import { isNumeric, types } from "../types/data-type.js";
import { grouped, type Named } from "./aggregation.js";
import type { Analysis } from "./analysis.js";
import { applyFunction } from "./apply-function.js";
import { castTerm, convert } from "./convert.js";
import { type Stacked, stacked } from "./reshape.js";
import { resolveColumn, scopeOf } from "./resolve-expression.js";

type Statistic = (column: Term) => Term;

/** As in Spark, text that is no number is left out of a string column's mean. */
const asNumber = (column: Term): Term =>
  column.type.kind === "string" ? castTerm(column, types.double, "try") : column;

const statistics = new Map<string, Statistic>([
  ["count", (column) => applyFunction("count", [column])],
  ["count_distinct", (column) => applyFunction("count", [column], { distinct: true })],
  ["approx_count_distinct", (column) => applyFunction("approx_count_distinct", [column])],
  ["mean", (column) => applyFunction("avg", [asNumber(column)])],
  ["stddev", (column) => applyFunction("stddev", [asNumber(column)])],
  ["min", (column) => applyFunction("min", [column])],
  ["max", (column) => applyFunction("max", [column])],
]);

function statisticNamed(name: string): Statistic {
  const fraction = /^\d+(\.\d+)?%$/.test(name) ? parseFloat(name) / 100 : NaN;
  const percentile: Statistic = (column) =>
    applyFunction("percentile_approx", [asNumber(column), constant(fraction, types.double)]);
  const statistic = fraction <= 1 ? percentile : statistics.get(name);
  if (statistic !== undefined) return statistic;
  throw new AnalysisError({
    errorClass: "UNRECOGNIZED_STATISTIC",
    message: `There is no statistic ${quoted(name)}. ${suggestion(name, [...statistics.keys(), "50%"])}`,
  });
}

/** Computes every statistic in one row, then turns that into a row for each statistic. */
export function describe(node: Describe, input: Operator, analysis: Analysis): Operator {
  const scope = scopeOf(node, input, "describe", analysis);
  const named = node.columns.map((column) => resolveColumn(column, scope));
  const columns = (named.length > 0 ? named : input.output).filter(
    ({ type }) => isNumeric(type) || type.kind === "string",
  );
  const wanted = node.statistics.map(statisticNamed);
  const cells = columns.flatMap((column) =>
    wanted.map((of): Named => ["cell", convert(of(column), types.string)]),
  );
  const wide = grouped(input, [], cells, analysis);
  const long = columns.map(({ name }, c): Stacked => [
    name,
    wanted.map((_, s) => defined(wide.output[c * wanted.length + s])),
  ]);
  return stacked(wide, [], "summary", node.statistics, long, analysis);
}
