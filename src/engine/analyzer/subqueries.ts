import { defined } from "../errors/defined.js";
import { AnalysisError, UnsupportedError } from "../errors/errors.js";
import type { Subquery } from "../plan/expression.js";
import { type Operator, projection } from "../plan/operator.js";
import type { Attribute, NestedQuery, Term } from "../plan/term.js";
import { types } from "../types/data-type.js";
import { applyFunction } from "./apply-function.js";
import type { Scope } from "./resolve-expression.js";

/** A subquery as a term. `values` are those that IN looks for. */
export function resolveSubquery(node: Subquery, values: readonly Term[], scope: Scope): Term {
  const { analysis, columns } = scope;
  if (scope.variables !== undefined) {
    throw new UnsupportedError({
      errorClass: "UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.HIGHER_ORDER_FUNCTION",
      message: "A subquery cannot stand in a lambda.",
    });
  }
  // BETWEEN and CASE repeat their operand, which must not double the work at each level.
  const known = analysis.subqueries.get(node);
  if (known?.columns === columns) return known.term;

  const read = new Set<Attribute>();
  analysis.enclosing.push({ columns, read });
  const query = defined(analysis.resolveQuery)(node.query);
  analysis.enclosing.pop();

  const pairs = node.form === "in" ? compared(values, query) : [];
  const results = { scalar: query.output, exists: [], in: pairs.map(([, result]) => result) };
  const plan = projection(
    query,
    results[node.form].map((result) => analysis.define("result", result)),
  );
  const term: NestedQuery = {
    kind: "nestedQuery",
    id: analysis.newId(),
    form: node.form,
    plan,
    args: [...pairs.map(([value]) => value), ...read],
    type: node.form === "scalar" ? onlyColumn(query).type : types.boolean,
    nullable: node.form === "scalar" || pairs.flat().some(({ nullable }) => nullable),
  };
  analysis.subqueries.set(node, { columns, term });
  return term;
}

function onlyColumn({ output }: Operator): Attribute {
  if (output.length === 1) return defined(output[0]);
  throw new AnalysisError({
    errorClass: "INVALID_SUBQUERY_EXPRESSION.SCALAR_SUBQUERY_RETURN_MORE_THAN_ONE_OUTPUT_COLUMN",
    message: `A subquery that stands for a value must have one column, but has ${output.length}.`,
  });
}

/** Each value with its column of the subquery, both in the type that they are compared in. */
function compared(values: readonly Term[], { output }: Operator): (readonly [Term, Term])[] {
  if (values.length !== output.length) {
    throw new AnalysisError({
      errorClass: "DATATYPE_MISMATCH.IN_SUBQUERY_LENGTH_MISMATCH",
      message: `IN looks for ${values.length} values in a subquery of ${output.length} columns.`,
    });
  }
  return output.map((column, i) => {
    const { args } = applyFunction("=", [defined(values[i]), column], { written: () => "IN" });
    return [defined(args[0]), defined(args[1])];
  });
}
