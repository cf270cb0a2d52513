import { AnalysisError } from "../errors/errors.js";
import { ascending, type SortKey } from "../plan/expression.js";
import { kept, type Operator, projection, selection } from "../plan/operator.js";
import type { Filter, Sample, Sort } from "../plan/relation.js";
import { attributesOf, constant, isVolatile, type Term } from "../plan/term.js";
import { isOrderable, types } from "../types/data-type.js";
import { typeName } from "../types/type-name.js";
import { type Analysis, extended } from "./analysis.js";
import { applyFunction, asCondition } from "./apply-function.js";
import { convert } from "./convert.js";
import { resolveExpression } from "./resolve-expression.js";
import { writtenForm } from "./written-form.js";

export function filter(node: Filter, input: Operator): Operator {
  const scope = { columns: input.output, owner: node.inputs[0], place: "a filter" };
  const condition = resolveExpression(node.condition, scope);
  return selection(
    input,
    asCondition(condition, () => `filter(${writtenForm(node.condition)})`),
  );
}

export function sort(node: Sort, input: Operator): Operator {
  const scope = { columns: input.output, owner: node.inputs[0], place: "orderBy" };
  const keys = node.keys.map((key) => {
    const by = resolveExpression(key.by, scope);
    if (isOrderable(by.type)) return { ...key, by };
    throw new AnalysisError({
      errorClass: "DATATYPE_MISMATCH.INVALID_ORDERING_TYPE",
      message: `Rows cannot be ordered by ${writtenForm(key.by)}, which has type ${typeName(by.type)}.`,
    });
  });
  return ordered(input, keys);
}

export function sortByAll(input: Operator): Operator {
  const keys = input.output.map((column) =>
    ascending(isOrderable(column.type) ? column : convert(column, types.string)),
  );
  return ordered(input, keys);
}

export function ordered(input: Operator, given: readonly SortKey<Term>[]): Operator {
  // A constant orders nothing, and SQL would read a number as a column's position.
  const keys = given.filter(({ by }) => attributesOf(by).length > 0 || isVolatile(by));
  return keys.length === 0
    ? input
    : { kind: "ordering", inputs: [input], output: input.output, keys };
}

export function sample(node: Sample, input: Operator, analysis: Analysis): Operator {
  const seed = constant(node.seed, types.long);
  const definition = analysis.define("draw", applyFunction("position_draw", [seed]));
  const [draw] = definition;
  const inRange = applyFunction("and", [
    applyFunction(">=", [draw, constant(node.lower, types.double)]),
    applyFunction("<", [draw, constant(node.upper, types.double)]),
  ]);
  return projection(selection(extended(input, [definition]), inRange), input.output.map(kept));
}
