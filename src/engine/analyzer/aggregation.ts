import { AnalysisError } from "../errors/errors.js";
import { quoted } from "../errors/nearest-name.js";
import { type Definition, type Operator, projection } from "../plan/operator.js";
import type { Aggregate } from "../plan/relation.js";
import {
  type Attribute,
  attributesOf,
  isCallOf,
  isVolatile,
  type Term,
  termKey,
  withArgs,
} from "../plan/term.js";
import { isOrderable } from "../types/data-type.js";
import { typeName } from "../types/type-name.js";
import { type Analysis, extended } from "./analysis.js";
import { resolveExpression, type Scope } from "./resolve-expression.js";
import { columnName } from "./written-form.js";

/** A name, and the term that it is given to. */
export type Named = readonly [name: string, term: Term];

export function aggregate(node: Aggregate, input: Operator, analysis: Analysis): Operator {
  const keyScope: Scope = { columns: input.output, owner: node.inputs[0], place: "groupBy" };
  const aggregates = node.keys.length > 0 ? "grouped" : "global";
  const scope: Scope = { ...keyScope, place: "agg", aggregates };
  const keys = node.keys.map((key): Named => [columnName(key), resolveExpression(key, keyScope)]);
  const columns = node.columns.map((c): Named => [columnName(c), resolveExpression(c, scope)]);
  return grouped(input, keys, [...keys, ...columns], analysis);
}

/**
 * Splits a grouped query in three: compute the keys and the aggregates' arguments, aggregate,
 * and compute the output from the keys and the aggregates.
 */
export function grouped(
  input: Operator,
  keys: readonly Named[],
  output: readonly Named[],
  analysis: Analysis,
): Operator {
  const before = new Definitions(analysis);
  const asColumn = (name: string, term: Term): Attribute =>
    term.kind === "attribute" ? term : before.columnFor(name, term);

  const keyColumns = new Map<string, Attribute>();
  for (const [name, term] of keys) {
    if (!isOrderable(term.type)) {
      throw new AnalysisError({
        errorClass: "GROUP_EXPRESSION_TYPE_IS_NOT_ORDERABLE",
        message: `Rows cannot be grouped by ${quoted(name)}, which has type ${typeName(term.type)}.`,
      });
    }
    keyColumns.set(termKey(term), asColumn(name, term));
  }

  const during = new Definitions(analysis);
  const overGroups = (term: Term): Term => {
    const key = term.kind === "constant" ? undefined : keyColumns.get(termKey(term));
    if (key !== undefined) return key;
    if (term.kind === "attribute") throw ungrouped(term.name, keys.length > 0);
    if (!isCallOf("aggregate", term)) return withArgs(term, term.args.map(overGroups));
    const args = term.args.map((arg) => (isFixed(arg) ? arg : asColumn("argument", arg)));
    return during.columnFor(term.entry.name, withArgs(term, args));
  };
  const after = output.map(([name, term]) => analysis.define(name, overGroups(term)));

  const aggregation: Operator = {
    kind: "aggregation",
    inputs: [extended(input, before.all)],
    keys: [...keyColumns.values()],
    aggregates: during.all.map(([, term]) => term),
    output: [...keyColumns.values(), ...during.all.map(([column]) => column)],
  };
  return projection(aggregation, after);
}

const isFixed = (term: Term): boolean => attributesOf(term).length === 0 && !isVolatile(term);

const ungrouped = (name: string, hasKeys: boolean): AnalysisError =>
  new AnalysisError({
    errorClass: hasKeys ? "MISSING_AGGREGATION" : "MISSING_GROUP_BY",
    message: `The column ${quoted(name)} is neither grouped nor aggregated. Add it to groupBy, or wrap it in an aggregate such as first.`,
  });

/** Gives each distinct term one column. */
class Definitions {
  readonly #byKey = new Map<string, Definition>();

  constructor(private readonly analysis: Analysis) {}

  get all(): Definition[] {
    return [...this.#byKey.values()];
  }

  columnFor(name: string, term: Term): Attribute {
    const key = termKey(term);
    const definition = this.#byKey.get(key) ?? this.analysis.define(name, term);
    this.#byKey.set(key, definition);
    return definition[0];
  }
}
