import { call, type Expression, literal } from "../plan/expression.js";
import { requireShallow } from "../plan/nesting.js";
import { types } from "../types/data-type.js";
import type { Parser } from "./parser.js";
import { primary } from "./primaries.js";
import { alignedRow, rowValues } from "./rows.js";

const COMPARISON = 1;

/** How tightly each operator binds, and its function. */
const BINARY = new Map<string, readonly [power: number, name: string]>([
  ...["=", "!=", "<", "<=", ">", ">=", "<=>"].map((key) => [key, [COMPARISON, key]] as const),
  ["==", [COMPARISON, "="]],
  ["<>", [COMPARISON, "!="]],
  ["!>", [COMPARISON, "<="]],
  ["!<", [COMPARISON, ">="]],
  ["|", [2, "|"]],
  ["^", [3, "^"]],
  ["&", [4, "&"]],
  ["<<", [5, "shiftleft"]],
  [">>", [5, "shiftright"]],
  [">>>", [5, "shiftrightunsigned"]],
  ["+", [6, "+"]],
  ["-", [6, "-"]],
  ["||", [6, "concat"]],
  ["*", [7, "*"]],
  ["/", [7, "/"]],
  ["%", [7, "%"]],
  ["DIV", [7, "div"]],
]);

const UNARY = { "-": "negative", "+": "positive", "~": "~" } as const;

/** Up to this many conditions nest to the left, as Spark names them. More make a shallow tree. */
const LONGEST_CHAIN = 16;

export function chain(name: "and" | "or", operands: readonly Expression[]): Expression {
  if (operands.length <= LONGEST_CHAIN) return operands.reduce((a, b) => call(name, a, b));
  const half = operands.length >> 1;
  return call(name, chain(name, operands.slice(0, half)), chain(name, operands.slice(half)));
}

export function expression(parser: Parser): Expression {
  const alternatives: Expression[] = [];
  do {
    const conditions = [negation(parser)];
    while (parser.accept("AND")) conditions.push(negation(parser));
    alternatives.push(chain("and", conditions));
  } while (parser.accept("OR"));
  return requireShallow(chain("or", alternatives));
}

function negation(parser: Parser): Expression {
  if (parser.acceptOne("NOT", "!") === undefined) return predicate(parser, value(parser));
  return call(
    "not",
    parser.nested(() => negation(parser)),
  );
}

export function value(parser: Parser, above = 0): Expression {
  let left = unary(parser);
  for (;;) {
    const { key, offset } = parser.peek();
    const symbol = (key === ">" && /^>+/.exec(parser.text.slice(offset, offset + 3))?.[0]) || key;
    const [power = 0, name = ""] = BINARY.get(symbol) ?? [];
    if (power <= above) return left;
    parser.index += key === ">" ? symbol.length : 1;
    const sides = [left, parser.nested(() => value(parser, power))] as const;
    left = requireShallow({
      ...call(name, ...(power === COMPARISON ? sides.map(alignedRow) : sides)),
      at: { text: parser.text, offset },
      ...(name.startsWith("shift") && {
        spelling: (write) => `(${sides.map(write).join(` ${symbol} `)})`,
      }),
    });
  }
}

function unary(parser: Parser): Expression {
  const isNumber = parser.sees("-") && parser.peek(1).kind === "number";
  const sign = isNumber ? undefined : parser.acceptOne("-", "+", "~");
  if (sign === undefined) return primary(parser);
  return call(
    UNARY[sign],
    parser.nested(() => unary(parser)),
  );
}

const PREDICATES = ["BETWEEN", "IN", "LIKE", "ILIKE", "RLIKE", "REGEXP"] as const;

const negatedIf = (negated: boolean, test: Expression): Expression =>
  negated ? call("not", test) : test;

function predicate(parser: Parser, left: Expression): Expression {
  if (parser.accept("IS")) return isTest(parser, left);
  const negated = PREDICATES.some((word) => parser.accept("NOT", word));
  if (negated) parser.index--;
  const at = parser.position;
  const word = parser.acceptOne(...PREDICATES);
  switch (word) {
    case undefined:
      return left;
    case "BETWEEN":
      return negatedIf(negated, between(parser, left));
    case "IN":
      return negatedIf(negated, { ...membership(parser, left), at });
    case "LIKE":
    case "ILIKE":
      return like(parser, word.toLowerCase(), left, negated);
    default:
      return negatedIf(negated, { ...call("rlike", left, value(parser)), at });
  }
}

function isTest(parser: Parser, left: Expression): Expression {
  const negated = parser.accept("NOT");
  if (parser.acceptOne("NULL", "UNKNOWN")) return call(negated ? "isnotnull" : "isnull", left);
  if (parser.accept("DISTINCT", "FROM")) {
    return negatedIf(!negated, call("<=>", alignedRow(left), alignedRow(value(parser))));
  }
  const truth =
    parser.acceptOne("TRUE", "FALSE") ?? parser.expected("NULL, TRUE, FALSE or DISTINCT FROM");
  return negatedIf(negated, call("<=>", left, literal(truth === "TRUE", types.boolean)));
}

function between(parser: Parser, left: Expression): Expression {
  const lower = value(parser);
  parser.expect("AND");
  const upper = value(parser);
  return {
    ...call("and", call(">=", left, lower), call("<=", left, upper)),
    spelling: (write) => `between(${[left, lower, upper].map(write).join(", ")})`,
  };
}

function membership(parser: Parser, left: Expression): Expression {
  if (parser.seesSubquery()) {
    const query = parser.parenthesized(parser.query);
    return { kind: "subquery", form: "in", query, args: rowValues(left) };
  }
  const options = parser.parenthesized(() => parser.list(parser.expression));
  return { kind: "call", name: "in", args: [left, ...options].map(alignedRow) };
}

function like(parser: Parser, name: string, left: Expression, negated: boolean): Expression {
  const at = parser.position;
  const test = (...args: Expression[]): Expression =>
    negatedIf(negated, { ...call(name, left, ...args), at });
  const quantifier = parser.peek(1).key === "(" && parser.acceptOne("ANY", "SOME", "ALL");
  if (!quantifier) {
    const pattern = value(parser);
    return parser.accept("ESCAPE") ? test(pattern, primary(parser)) : test(pattern);
  }
  const all = quantifier === "ALL";
  const tests = parser.parenthesized(() => parser.list(() => test(parser.expression())));
  return {
    ...chain(all ? "and" : "or", tests),
    spelling: (write) => {
      const text = name === "ilike" ? `lower(${write(left)})` : write(left);
      return `${negated ? "not" : ""}like${all ? "all" : "any"}(${text})`;
    },
  };
}
