// A TypeScript object's keys have no order, so structs that meet on a Dataset match by name.
import type { Expression } from "../plan/expression.js";
import { constant, type Term } from "../plan/term.js";
import { reorderFields } from "../functions/reorder-fields.js";
import { commonType, isAtomic } from "../types/coercion.js";
import { type DataType, structOf } from "../types/data-type.js";

/** The terms, with the structs that have the same field names all in the order of the first. */
export function inOneFieldOrder(terms: readonly Term[]): readonly Term[] {
  const all = terms.map(({ type }) => type);
  if (all.every(isAtomic) || commonType(all) !== undefined) return terms;
  const orders = new Map<string, readonly string[]>();
  return terms.map((term) => {
    const type = reordered(term.type, orders);
    if (term.kind === "abstraction" || JSON.stringify(type) === JSON.stringify(term.type)) {
      return term;
    }
    const args = [term, constant(null, type)];
    return { kind: "application", entry: reorderFields, args, type, nullable: term.nullable };
  });
}

/** The same for the operands of an expression, if it is a Dataset's. SQL goes by position. */
export const matchedByName = (expression: Expression, terms: readonly Term[]): readonly Term[] =>
  terms.every(({ type }) => isAtomic(type)) || !readsDataset(expression)
    ? terms
    : inOneFieldOrder(terms);

const readsDataset = (expression: Expression): boolean =>
  expression.kind === "column" ? expression.exact : expression.args.some(readsDataset);

function reordered(type: DataType, orders: Map<string, readonly string[]>): DataType {
  switch (type.kind) {
    case "array":
      return { ...type, element: reordered(type.element, orders) };
    case "map":
      return { ...type, key: reordered(type.key, orders), value: reordered(type.value, orders) };
    case "struct": {
      const names = type.fields.map(({ name }) => name);
      const key = JSON.stringify(names.toSorted());
      const order = orders.get(key) ?? names;
      orders.set(key, order);
      return structOf(
        type.fields
          .toSorted((a, b) => order.indexOf(a.name) - order.indexOf(b.name))
          .map((field) => ({ ...field, type: reordered(field.type, orders) })),
      );
    }
    default:
      return type;
  }
}
