import { AnalysisError } from "../errors/errors.js";
import { quoted } from "../errors/nearest-name.js";
import type { Call, Cast, ColumnName, Expression } from "../plan/expression.js";
import type { Relation } from "../plan/relation.js";
import { type Attribute, constant, type Term } from "../plan/term.js";
import { castsToNull } from "../types/cast-rules.js";
import { applyFunction, choose, entryNamed } from "./apply-function.js";
import { castTerm } from "./convert.js";
import { findColumn } from "./find-column.js";
import { writtenForm } from "./written-form.js";

/** What an expression can see, and what may stand in it. */
export interface Scope {
  readonly columns: readonly Attribute[];
  /** The table that the columns belong to. */
  readonly owner?: Relation;
  /** Completes "cannot stand in ...". */
  readonly place: string;
  /** Whether aggregates may stand here, and if so whether their groups can be empty. */
  readonly aggregates?: "grouped" | "global";
}

/** Resolves names and computes types. A generator is refused: see `resolveCall`. */
export function resolveExpression(expression: Expression, scope: Scope): Term {
  switch (expression.kind) {
    case "column":
      return resolveColumn(expression, scope);
    case "star":
      throw new AnalysisError({
        errorClass: "INVALID_USAGE_OF_STAR_OR_REGEX",
        message: `"*" cannot stand in ${scope.place} or inside an expression.`,
      });
    case "literal": {
      const value = constant(expression.value, expression.type);
      return expression.guessed === true ? { ...value, guessed: true } : value;
    }
    case "call":
      if (entryNamed(expression.name).kind !== "generator") return resolveCall(expression, scope);
      throw new AnalysisError({
        errorClass: "UNSUPPORTED_GENERATOR.NESTED_IN_EXPRESSIONS",
        message: `${writtenForm(expression)} makes rows, so it must be a whole column of select or withColumn.`,
      });
    case "cast":
      return resolveCast(expression, resolveExpression(expression.args[0], scope));
    case "case":
      return choose(
        expression.args.map((arg) => resolveExpression(arg, scope)),
        () => writtenForm(expression),
      );
    case "alias":
      return resolveExpression(expression.args[0], scope);
  }
}

function resolveCast({ to, mode, total }: Cast, value: Term): Term {
  if (total !== true || !castsToNull(value.type, to)) return castTerm(value, to, mode);
  const finite = applyFunction("require_finite", [value]);
  return { ...castTerm(finite, to, mode), nullable: value.nullable };
}

export function resolveColumn({ name, exact, owner }: ColumnName, scope: Scope): Attribute {
  if (owner !== undefined && owner !== scope.owner) {
    throw new AnalysisError({
      errorClass: "CANNOT_RESOLVE_DATAFRAME_COLUMN",
      message: `The column ${quoted(name)} was captured from another table. Use the columns that this step's callback is given.`,
    });
  }
  return findColumn(scope.columns, name, exact);
}

export function resolveCall(call: Call, scope: Scope): ReturnType<typeof applyFunction> {
  const isAggregate = entryNamed(call.name).kind === "aggregate";
  if (isAggregate && scope.aggregates === undefined) {
    throw new AnalysisError({
      errorClass: scope.place === NESTED ? "NESTED_AGGREGATE_FUNCTION" : "MISSING_GROUP_BY",
      message: `The aggregate ${writtenForm(call)} cannot stand in ${scope.place}. Compute it with agg first.`,
    });
  }
  const inner = isAggregate ? { ...scope, place: NESTED, aggregates: undefined } : scope;
  const args = call.args.map((arg) => resolveExpression(arg, inner));
  return applyFunction(call.name, args, {
    distinct: call.distinct,
    neverEmpty: scope.aggregates === "grouped",
    written: () => writtenForm(call),
  });
}

const NESTED = "another aggregate";
