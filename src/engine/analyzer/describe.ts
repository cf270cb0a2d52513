import { defined } from "../errors/defined.js";
import { type Operator, projection } from "../plan/operator.js";
import type { Describe } from "../plan/relation.js";
import { constant, type Term } from "../plan/term.js";
import { arrayOf, isNumeric, types } from "../types/data-type.js";
import { grouped, type Named } from "./aggregation.js";
import type { Analysis } from "./analysis.js";
import { applyFunction, choose } from "./apply-function.js";
import { castTerm, convert } from "./convert.js";
import { resolveColumn } from "./resolve-expression.js";

/** As in Spark, text that is no number is left out of a string column's mean. */
const asNumber = (column: Term): Term =>
  column.type.kind === "string" ? castTerm(column, types.double, "try") : column;

const statistics: Record<string, (column: Term) => Term> = {
  count: (column) => applyFunction("count", [column]),
  mean: (column) => applyFunction("avg", [asNumber(column)]),
  stddev: (column) => applyFunction("stddev", [asNumber(column)]),
  min: (column) => applyFunction("min", [column]),
  max: (column) => applyFunction("max", [column]),
};

/** Computes every statistic in one row, then turns that into a row for each statistic. */
export function describe(node: Describe, input: Operator, analysis: Analysis): Operator {
  const scope = { columns: input.output, place: "describe" };
  const named = node.columns.map((column) => resolveColumn(column, scope));
  const columns = (named.length > 0 ? named : input.output).filter(
    ({ type }) => isNumeric(type) || type.kind === "string",
  );
  const names = Object.keys(statistics);
  const cells = columns.flatMap((column) =>
    Object.entries(statistics).map(([name, of]): Named => [
      name,
      convert(of(column), types.string),
    ]),
  );
  const wide = grouped(input, [], cells, analysis);

  const summary = analysis.attribute({ name: "summary", type: types.string, nullable: false });
  const long: Operator = {
    kind: "expansion",
    inputs: [wide],
    output: [...wide.output, summary],
    generator: applyFunction("explode", [constant(names, arrayOf(types.string, false))]),
    generated: [summary],
  };
  const output = columns.map((column, c) => {
    const branches = names.flatMap((name, s) => [
      applyFunction("=", [summary, constant(name, types.string)]),
      defined(wide.output[c * names.length + s]),
    ]);
    return analysis.define(column.name, choose([...branches, constant(null, types.string)]));
  });
  return projection(long, [[summary, summary], ...output]);
}
