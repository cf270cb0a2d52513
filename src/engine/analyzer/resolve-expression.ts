import { defined } from "../errors/defined.js";
import { AnalysisError } from "../errors/errors.js";
import { quoted } from "../errors/nearest-name.js";
import type { ColumnName, Expression, Variable } from "../plan/expression.js";
import type { Operator } from "../plan/operator.js";
import type { Relation } from "../plan/relation.js";
import { type Attribute, constant, type Term } from "../plan/term.js";
import type { Analysis } from "./analysis.js";
import { choose, entryOf } from "./apply-function.js";
import { matchedByName } from "./field-order.js";
import { findColumn } from "./find-column.js";
import { located } from "./located.js";
import { resolveCall } from "./resolve-call.js";
import { resolveCast } from "./resolve-cast.js";
import { resolvePath } from "./resolve-path.js";
import { resolveSubquery } from "./subqueries.js";
import { writtenForm } from "./written-form.js";

/** What an expression can see, and what may stand in it. */
export interface Scope {
  readonly analysis: Analysis;
  readonly columns: readonly Attribute[];
  /** Columns of a select list that win over `columns`, except inside an aggregate. */
  readonly preferred?: readonly Attribute[] | undefined;
  /** Columns of a select list that a name means if none of `columns` fits. */
  readonly aliases?: readonly Attribute[];
  /** The tables whose callbacks' columns are good here, and the columns of each. */
  readonly owners?: ReadonlyMap<Relation, readonly Attribute[]>;
  /** The parameters of the lambdas around the expression. */
  readonly variables?: ReadonlyMap<Variable, Attribute>;
  /** Completes "cannot stand in ...". */
  readonly place: string;
  /** Whether aggregates may stand here, and if so whether their groups can be empty. */
  readonly aggregates?: "grouped" | "global" | undefined;
  /** Whether window functions may stand here. */
  readonly windows?: boolean;
}

/** The scope of a step over one input. */
export const scopeOf = (
  node: { readonly inputs: readonly [Relation] },
  input: Operator,
  place: string,
  analysis: Analysis,
): Scope => ({
  analysis,
  columns: input.output,
  owners: new Map([[node.inputs[0], input.output]]),
  place,
  // Steps change these in a copy. In Node 20, adding a key to one makes it slow to read.
  preferred: undefined,
  aggregates: undefined,
  windows: false,
});

/** Resolves names and computes types. A generator is refused: see `resolveCall`. */
export function resolveExpression(expression: Expression, scope: Scope): Term {
  if (expression.at === undefined) return resolveNode(expression, scope);
  return located(expression.at, () => resolveNode(expression, scope));
}

function resolveNode(expression: Expression, scope: Scope): Term {
  switch (expression.kind) {
    case "column":
      return expression.path === undefined
        ? resolveColumn(expression, scope)
        : resolvePath(expression.path, scope);
    case "variable":
      return (
        scope.variables?.get(expression) ??
        misplaced(`The parameter ${expression.name} was taken out of its function.`)
      );
    case "lambda":
      return misplaced("A function can only be the argument of one such as transform or filter.");
    case "star":
      throw new AnalysisError({
        errorClass: "INVALID_USAGE_OF_STAR_OR_REGEX",
        message: `"*" cannot stand in ${scope.place} or inside an expression.`,
      });
    case "literal": {
      const value = constant(expression.value, expression.type);
      return expression.guessed === true ? { guessed: true, ...value } : value;
    }
    case "call":
      if (entryOf(expression).kind !== "generator") {
        return resolveCall(expression, scope, resolveExpression);
      }
      throw new AnalysisError({
        errorClass: "UNSUPPORTED_GENERATOR.NESTED_IN_EXPRESSIONS",
        message: `${writtenForm(expression)} makes rows, so it must be a whole column of select or withColumn.`,
      });
    case "cast":
      return resolveCast(expression, resolveExpression(expression.args[0], scope), scope.analysis);
    case "case":
      return choose(
        matchedByName(
          expression,
          expression.args.map((arg) => resolveExpression(arg, scope)),
        ),
        () => writtenForm(expression),
      );
    case "alias":
      return resolveExpression(expression.args[0], scope);
    case "subquery":
      return resolveSubquery(
        expression,
        expression.args.map((arg) => resolveExpression(arg, scope)),
        scope,
      );
  }
}

function misplaced(message: string): never {
  throw new AnalysisError({ errorClass: "INVALID_LAMBDA_FUNCTION_CALL", message });
}

export function resolveColumn({ name, exact, owner }: ColumnName, scope: Scope): Attribute {
  if (owner === undefined) return findColumn(scope.columns, name, exact);
  if (scope.owners?.has(owner) === true)
    return findColumn(defined(scope.owners.get(owner)), name, exact);
  throw new AnalysisError({
    errorClass: "CANNOT_RESOLVE_DATAFRAME_COLUMN",
    message: `The column ${quoted(name)} was captured from another table. Use the columns that this step's callback is given.`,
  });
}
