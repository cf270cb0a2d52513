import { type Definition, kept, type Operator, projection, selection } from "../plan/operator.js";
import type { DropNulls, FillNulls, Replace } from "../plan/relation.js";
import { type Attribute, constant, type Term } from "../plan/term.js";
import { isFloating, isNumeric, types } from "../types/data-type.js";
import type { Analysis } from "./analysis.js";
import { applyFunction, balanced, choose } from "./apply-function.js";
import { convert, retyped } from "./convert.js";
import { inOneFieldOrder } from "./field-order.js";
import { resolveColumn, resolveExpression, scopeOf } from "./resolve-expression.js";

export function dropNulls(node: DropNulls, input: Operator, analysis: Analysis): Operator {
  const scope = scopeOf(node, input, "dropna", analysis);
  const named = node.columns.map((column) => resolveColumn(column, scope));
  const tested = new Set(named.length > 0 ? named : input.output);
  if (tested.size === 0) return input;

  const present = [...tested].map(isPresent);
  if (node.atLeast !== "all") {
    const ones = present.map((each) => convert(each, types.integer));
    const enough = constant(node.atLeast, types.long);
    return selection(input, applyFunction(">=", [balanced("+", ones), enough]));
  }
  const output = input.output.map((column): Definition => [
    tested.has(column) ? { ...column, nullable: false } : column,
    column,
  ]);
  return projection(selection(input, balanced("and", present)), output);
}

export function fillNulls(node: FillNulls, input: Operator, analysis: Analysis): Operator {
  const scope = scopeOf(node, input, "fillna", analysis);
  const fills = new Map(
    node.fills.map(([name, value]) => [
      resolveColumn(name, scope),
      resolveExpression(value, scope),
    ]),
  );
  const output = input.output.map((column) => {
    const value = fills.get(column);
    if (value === undefined) return kept(column);
    const fill = suited(value, column);
    const written = (): string => `fillna of ${column.name}`;
    const numbers = isFloating(column.type)
      ? applyFunction("nanvl", [column, fill], { written })
      : column;
    const filled = applyFunction("coalesce", inOneFieldOrder([numbers, fill]), { written });
    return analysis.define(column.name, filled);
  });
  return projection(input, output);
}

export function replace(node: Replace, input: Operator, analysis: Analysis): Operator {
  const scope = scopeOf(node, input, "replace", analysis);
  const changes = new Map(node.columns.map(([name, pairs]) => [resolveColumn(name, scope), pairs]));
  const output = input.output.map((column) => {
    const written = (): string => `replace of ${column.name}`;
    const branches = (changes.get(column) ?? []).flatMap(([from, to]) => [
      applyFunction("=", [column, suited(resolveExpression(from, scope), column)], { written }),
      suited(resolveExpression(to, scope), column),
    ]);
    return branches.length === 0
      ? kept(column)
      : analysis.define(column.name, choose([...branches, column], written));
  });
  return projection(input, output);
}

/** As in Spark, NaN counts as missing. */
function isPresent(column: Attribute): Term {
  const notNull = applyFunction("isnotnull", [column]);
  if (!isFloating(column.type)) return notNull;
  return applyFunction("and", [notNull, applyFunction("not", [applyFunction("isnan", [column])])]);
}

/** A fill keeps the column's type where it can. Otherwise the column widens: nothing is cut. */
function suited(value: Term, { type }: Attribute): Term {
  if (type.kind === "string" || (isFloating(type) && isNumeric(value.type))) {
    return convert(value, type);
  }
  const mayNarrow = value.kind === "constant" && type.kind !== "decimal";
  return (mayNarrow ? retyped(value, type) : undefined) ?? value;
}
