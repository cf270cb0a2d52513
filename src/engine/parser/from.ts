import type { JoinType } from "../plan/combining.js";
import { column } from "../plan/expression.js";
import type { Relation } from "../plan/relation.js";
import type { Parser } from "./parser.js";
import { acceptReshaping } from "./pivots.js";
import {
  aliased,
  columnNames,
  inlineTable,
  lateralViews,
  namedTable,
  tableAlias,
  tableFunction,
} from "./tables.js";

const JOINS: readonly (readonly [words: readonly string[], how: JoinType])[] = [
  [[], "inner"],
  [["INNER"], "inner"],
  [["CROSS"], "inner"],
  ...(["left", "right", "full"] as const).flatMap((how) =>
    [[], ["OUTER"]].map((outer) => [[how.toUpperCase(), ...outer], how] as const),
  ),
  ...(["semi", "anti"] as const).flatMap((how) =>
    [[], ["LEFT"]].map((left) => [[...left, how.toUpperCase()], how] as const),
  ),
];

/** What follows FROM. As in Spark, a comma binds as tightly as JOIN does. */
export function fromClause(parser: Parser): Relation {
  let result = joins(parser, table(parser));
  while (parser.accept(",")) {
    result = joins(
      parser,
      parser.accept("LATERAL")
        ? lateral(parser, result)
        : { kind: "join", inputs: [result, table(parser)], how: "inner" },
    );
  }
  return lateralViews(parser, result);
}

function joins(parser: Parser, first: Relation): Relation {
  for (let left = first; ;) {
    const next = acceptJoin(parser, left) ?? acceptReshaping(parser, left);
    if (next === undefined) return left;
    left = next;
  }
}

function acceptJoin(parser: Parser, left: Relation): Relation | undefined {
  const natural = parser.accept("NATURAL");
  const how = JOINS.find(([words]) => parser.accept(...words, "JOIN"))?.[1];
  if (how === undefined) return natural ? parser.expected("JOIN") : undefined;
  const at = parser.position;
  if (parser.accept("LATERAL")) {
    const expanded = lateral(parser, left);
    if (how === "inner" && !natural && !parser.sees("ON") && !parser.sees("USING")) return expanded;
    parser.unsupported("LATERAL in a join other than a cross join", at);
  }
  const join = { kind: "join", inputs: [left, table(parser)], how } as const;
  if (natural) return { ...join, using: "natural" };
  if (parser.accept("ON")) return { ...join, condition: parser.expression() };
  if (!parser.accept("USING")) return join;
  const names = columnNames(parser) ?? parser.expected('"("');
  return { ...join, using: names.map((name) => column(name, false)) };
}

const lateral = (parser: Parser, left: Relation): Relation =>
  parser.sees("(") ? parser.unsupported("A LATERAL subquery") : tableFunction(parser, left);

function table(parser: Parser): Relation {
  if (parser.sees("VALUES")) return inlineTable(parser);
  if (parser.seesSubquery()) return aliased(parser.parenthesized(parser.query), tableAlias(parser));
  if (parser.sees("(")) {
    const inner = parser.parenthesized(() => parser.nested(() => joins(parser, table(parser)), 4));
    const as = tableAlias(parser);
    return as.qualifier === undefined ? inner : aliased(inner, as);
  }
  if (parser.peek(1).key === "(") return tableFunction(parser);
  return namedTable(parser, tableAlias);
}
