import { defined } from "../errors/defined.js";
import { AnalysisError } from "../errors/errors.js";
import { quoted } from "../errors/nearest-name.js";
import { type Definition, kept, type Operator, projection } from "../plan/operator.js";
import type { Pivot, Unpivot } from "../plan/reshaping.js";
import {
  type Attribute,
  attributesOf,
  constant,
  isCallOf,
  type Term,
  withArgs,
} from "../plan/term.js";
import { commonType } from "../types/coercion.js";
import { arrayOf, types } from "../types/data-type.js";
import { typeName } from "../types/type-name.js";
import { grouped, type Named } from "./aggregation.js";
import type { Analysis } from "./analysis.js";
import { applyFunction, choose } from "./apply-function.js";
import { convert } from "./convert.js";
import { inOneFieldOrder } from "./field-order.js";
import { visible } from "./joins.js";
import { resolveColumn, resolveExpression, type Scope, scopeOf } from "./resolve-expression.js";
import { columnName } from "./written-form.js";

export function pivot(node: Pivot, input: Operator, analysis: Analysis): Operator {
  const keyScope = scopeOf(node, input, "groupBy", analysis);
  // A cell's aggregates are read only if it has a row.
  const groups = (node.keys?.length ?? 0) > 0 ? "grouped" : "global";
  const scope: Scope = { ...keyScope, place: "pivot", aggregates: groups };
  const column = resolveColumn(node.column, scope);
  const aggregates = node.columns.map((each): Named => [
    columnName(each),
    resolveExpression(each, scope),
  ]);
  const read = new Set([column, ...aggregates.flatMap(([, term]) => attributesOf(term))]);
  const keys =
    node.keys?.map((key): Named => [columnName(key), resolveExpression(key, keyScope)]) ??
    visible(input).flatMap((each): Named[] => (read.has(each) ? [] : [[each.name, each]]));

  const cells = node.values.flatMap((value) => {
    const written = (): string => `the pivot on ${quoted(column.name)}`;
    const matches = applyFunction("<=>", [column, resolveExpression(value, scope)], { written });
    const only = (term: Term): Term =>
      isCallOf("aggregate", term)
        ? { ...term, filtered: true, args: [...term.args, matches] }
        : withArgs(term, term.args.map(only));
    // As in Spark, a cell that no row falls in is null, even for a count.
    const anyRow = applyFunction(">", [
      only(applyFunction("count_rows", [])),
      constant(0, types.long),
    ]);
    const label = value.kind === "literal" && value.value === null ? "null" : columnName(value);
    return aggregates.map(([name, term]): Named => [
      aggregates.length === 1 ? label : `${label}_${name}`,
      choose([anyRow, only(term), constant(null, term.type)]),
    ]);
  });
  return grouped(input, keys, [...keys, ...cells], analysis);
}

export function unpivot(node: Unpivot, input: Operator, analysis: Analysis): Operator {
  const scope = scopeOf(node, input, "unpivot", analysis);
  const [givenIds, givenValues] = [node.ids, node.values].map((columns) =>
    columns?.map((column) => resolveColumn(column, scope)),
  );
  const ids = givenIds ?? visible(input).filter((each) => givenValues?.includes(each) !== true);
  const values = givenValues ?? input.output.filter((each) => !ids.includes(each));
  const alike = inOneFieldOrder(values);
  const type = commonType(alike.map((value) => value.type));
  if (values.length === 0 || type === undefined) {
    const found = values.map(({ name, type }) => `${quoted(name)} (${typeName(type)})`).join(", ");
    throw new AnalysisError({
      errorClass:
        values.length === 0 ? "UNPIVOT_REQUIRES_VALUE_COLUMNS" : "UNPIVOT_VALUE_DATA_TYPE_MISMATCH",
      message: `unpivot needs value columns of one type, but has ${found || "none"}.`,
    });
  }
  const labels = values.map(({ name }, i) => node.labels?.[i] ?? name);
  const cells: Stacked = [node.valueName, alike.map((value) => convert(value, type))];
  return stacked(input, ids, node.variableName, labels, [cells], analysis);
}

/** A column's name, and its value for each label. */
export type Stacked = readonly [name: string, cells: readonly Term[]];

/** Repeats each row once for each label, with the label and the cells that go with it. */
export function stacked(
  input: Operator,
  ids: readonly Attribute[],
  labelName: string,
  labels: readonly string[],
  columns: readonly Stacked[],
  analysis: Analysis,
): Operator {
  const index = analysis.attribute({ name: "index", type: types.integer, nullable: false });
  const repeated: Operator = {
    kind: "expansion",
    inputs: [input],
    output: [...input.output, index],
    generator: applyFunction("explode", [
      constant([...labels.keys()], arrayOf(types.integer, false)),
    ]),
    generated: [index],
  };
  const pick = ([name, cells]: Stacked): Definition => {
    const last = defined(cells.at(-1));
    const branches = cells
      .slice(0, -1)
      .flatMap((cell, i) => [applyFunction("=", [index, constant(i, types.integer)]), cell]);
    return analysis.define(name, branches.length === 0 ? last : choose([...branches, last]));
  };
  const label: Stacked = [labelName, labels.map((each) => constant(each, types.string))];
  return projection(repeated, [...ids.map(kept), ...[label, ...columns].map(pick)]);
}
