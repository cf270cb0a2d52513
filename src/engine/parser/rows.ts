import { alias, type Call, type Expression } from "../plan/expression.js";
import { textLiteral } from "./literals.js";
import type { Parser } from "./parser.js";

/** The words that start a clause or go on with an expression, and so are no alias without AS. */
const NOT_ALIASES = new Set(
  (
    "FROM WHERE GROUP HAVING WINDOW ORDER SORT CLUSTER DISTRIBUTE LIMIT OFFSET UNION INTERSECT " +
    "EXCEPT MINUS LATERAL JOIN INNER CROSS LEFT RIGHT FULL SEMI ANTI NATURAL ON USING PIVOT " +
    "UNPIVOT TABLESAMPLE SELECT FOR WITH NOT IN IS LIKE BETWEEN AND OR AS"
  ).split(" "),
);

/** Reads `AS name`, or a name alone, if such comes next. */
export function acceptAlias(parser: Parser): string | undefined {
  if (parser.accept("AS")) return parser.name();
  return parser.seesName() && !NOT_ALIASES.has(parser.peek().key) ? parser.name() : undefined;
}

export function namedExpression(parser: Parser): Expression {
  const value = parser.expression();
  if (parser.accept("AS", "(")) {
    const names = parser.list(() => parser.name());
    parser.expect(")");
    return { ...alias(value, names.join()), names };
  }
  const name = acceptAlias(parser);
  return name === undefined ? value : alias(value, name);
}

function fieldName(item: Expression, index: number): string {
  if (item.kind === "alias" || item.kind === "column" || item.kind === "variable") return item.name;
  const isPart = item.kind === "call" && ["get_field", "get_item"].includes(item.name);
  const key = isPart ? item.args[1] : undefined;
  return key?.kind === "literal" && key.type.kind === "string"
    ? String(key.value)
    : `col${index + 1}`;
}

/** A struct of these values. A star stays, for the analyzer to turn into names and values. */
export const structOfItems = (items: readonly Expression[], nameOf = fieldName): Call => ({
  kind: "call",
  name: "named_struct",
  args: items.flatMap((item, i) =>
    item.kind === "star"
      ? [item]
      : [textLiteral(nameOf(item, i)), item.kind === "alias" ? item.args[0] : item],
  ),
});

const isRow = (expression: Expression): boolean =>
  expression.kind === "call" &&
  expression.name === "named_struct" &&
  expression.args.every((arg) => arg.kind !== "star");

/** The values of a row such as `(a, b)`. Anything else is a row of one. */
export const rowValues = (expression: Expression): Expression[] =>
  isRow(expression) ? expression.args.filter((_, i) => i % 2 === 1) : [expression];

/** Rows are compared by position, so those that meet get the same names. */
export const alignedRow = (expression: Expression): Expression =>
  isRow(expression) && expression.at === undefined
    ? {
        ...structOfItems(rowValues(expression), (_, i) => `col${i + 1}`),
        spelling: (write) => write(expression),
      }
    : expression;
