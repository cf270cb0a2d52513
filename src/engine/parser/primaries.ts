import {
  call,
  cast,
  column,
  type ColumnName,
  type Expression,
  literal,
  star,
} from "../plan/expression.js";
import { requireShallow } from "../plan/nesting.js";
import { types } from "../types/data-type.js";
import { functionCall } from "./calls.js";
import { dataType } from "./data-types.js";
import { acceptLiteral, textLiteral } from "./literals.js";
import type { Parser } from "./parser.js";
import { namedExpression, structOfItems } from "./rows.js";

/** Spark reserves no word, but where one of these stands a value was far more likely left out. */
const NOT_COLUMNS = new Set("SELECT FROM WHERE HAVING UNION WHEN THEN ELSE AND OR AS".split(" "));
const BARE_FUNCTIONS = new Set(["CURRENT_DATE", "CURRENT_TIMESTAMP", "CURRENT_USER"]);

const getField = (struct: Expression, name: string): Expression =>
  requireShallow(call("get_field", struct, textLiteral(name)));

/** An operand, with the subscripts, fields and casts that follow it. */
export function primary(parser: Parser): Expression {
  for (let value = operand(parser); ; value = requireShallow(value)) {
    const at = parser.position;
    if (parser.accept("::")) value = { ...cast(value, dataType(parser)), at };
    else if (parser.accept(".")) value = { ...getField(value, parser.name("a field")), at };
    else if (parser.accept("[")) {
      value = { ...call("get_item", value, parser.value()), at };
      parser.expect("]");
    } else if (parser.sees("COLLATE")) parser.unsupported("COLLATE");
    else return value;
  }
}

function operand(parser: Parser): Expression {
  const simple = acceptLiteral(parser) ?? parser.parameters.accept();
  if (simple !== undefined) return simple;
  const at = parser.position;
  const { key } = parser.peek();
  if (key === "*") return starOf(parser, []);
  if (key === "(") return parenthesized(parser);
  if (parser.accept("CASE")) return { ...caseExpression(parser), at };
  if (parser.accept("EXISTS")) {
    if (parser.seesSubquery()) {
      const query = parser.parenthesized(parser.query);
      return { kind: "subquery", form: "exists", query, args: [], at };
    }
    parser.index--;
  }
  if (!parser.seesName() || NOT_COLUMNS.has(key) || parser.peek(1).key === "BY") {
    parser.expected("an expression");
  }
  if (parser.peek(1).key === "(") return { ...functionCall(parser), at };
  if (BARE_FUNCTIONS.has(key)) return { ...call(parser.name().toLowerCase()), at };
  return reference(parser);
}

export function columnPath(parser: Parser): ColumnName & { readonly path: readonly string[] } {
  const at = parser.position;
  const path = parser.path("a column");
  return { ...column(path.at(-1) ?? "", false), path, at };
}

function reference(parser: Parser): Expression {
  const named = columnPath(parser);
  if (parser.sees("(")) parser.unsupported("A function of a catalog", named.at);
  if (parser.peek(1).key === "*" && parser.accept(".")) return starOf(parser, named.path);
  const [first = "", ...fields] = named.path;
  const variable = parser.variables.findLast(
    ({ name }) => name.toLowerCase() === first.toLowerCase(),
  );
  return variable === undefined ? named : fields.reduce(getField, variable);
}

function starOf(parser: Parser, path: readonly string[]): Expression {
  const at = parser.position;
  parser.expect("*");
  let except: ColumnName[] = [];
  if (parser.peek(1).key === "(" && parser.accept("EXCEPT")) {
    if (parser.seesSubquery()) parser.index--;
    else except = parser.parenthesized(() => parser.list(() => columnPath(parser)));
  }
  return { ...star, path, except, at };
}

function parenthesized(parser: Parser): Expression {
  const at = parser.position;
  if (parser.seesSubquery()) {
    const query = parser.parenthesized(parser.query);
    return { kind: "subquery", form: "scalar", query, args: [], at };
  }
  parser.expect("(");
  const first = namedExpression(parser);
  const others = parser.accept(",") ? parser.list(() => namedExpression(parser)) : [];
  if (others.length === 0 && first.kind === "alias") {
    parser.index--;
    parser.expected('")"');
  }
  parser.expect(")");
  return others.length === 0 ? first : structOfItems([first, ...others]);
}

function caseExpression(parser: Parser): Expression {
  const subject = parser.sees("WHEN") ? undefined : parser.expression();
  const args: Expression[] = [];
  do {
    parser.expect("WHEN");
    const test = parser.expression();
    parser.expect("THEN");
    args.push(subject === undefined ? test : call("=", subject, test), parser.expression());
  } while (parser.sees("WHEN"));
  args.push(parser.accept("ELSE") ? parser.expression() : literal(null, types.null));
  parser.expect("END");
  return { kind: "case", args };
}
