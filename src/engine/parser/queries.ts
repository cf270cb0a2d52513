import { quoted } from "../errors/nearest-name.js";
import type { SetOperator } from "../plan/combining.js";
import { star } from "../plan/expression.js";
import type { Relation } from "../plan/relation.js";
import { isIntegral } from "../types/data-type.js";
import type { Parser } from "./parser.js";
import { orderBy, select } from "./select.js";
import { columnNames, inlineTable, namedTable } from "./tables.js";

const COMMANDS = new Set(
  (
    "ADD ALTER ANALYZE BEGIN CACHE CALL CLEAR COMMENT CREATE DECLARE DELETE DESC DESCRIBE DROP " +
    "EXECUTE EXPLAIN GRANT INSERT LIST LOAD MAP MERGE MSCK REDUCE REFRESH REPAIR REPLACE RESET " +
    "REVOKE SET SHOW TRUNCATE UNCACHE UPDATE USE"
  ).split(" "),
);

export function query(parser: Parser): Relation {
  const { commonTables, variables, windows } = parser;
  parser.variables = [];
  if (parser.accept("WITH")) defineCommonTables(parser);
  const result = limited(parser, sorted(parser, unions(parser)));
  if (parser.sees("|>")) parser.unsupported("The pipe operator |>");
  Object.assign(parser, { commonTables, variables, windows });
  return result;
}

function defineCommonTables(parser: Parser): void {
  if (parser.sees("RECURSIVE") && parser.peek(1).key !== "AS") parser.unsupported("WITH RECURSIVE");
  const own = new Set<string>();
  const visible = new Map(parser.commonTables);
  parser.commonTables = visible;
  parser.list(() => {
    const at = parser.position;
    const name = parser.name().toLowerCase();
    if (own.has(name)) {
      parser.fail(`WITH defines ${quoted(name)} twice.`, "DUPLICATED_CTE_NAMES", at);
    }
    const names = parser.seesSubquery() ? undefined : columnNames(parser);
    parser.accept("AS");
    const table: Relation = {
      kind: "aliased",
      inputs: [parser.parenthesized(parser.query)],
      names,
    };
    own.add(name);
    visible.set(name, table);
    parser.namedTables.add(table);
  });
}

function combined(
  parser: Parser,
  operator: SetOperator,
  left: Relation,
  right: (parser: Parser) => Relation,
): Relation {
  const all = parser.acceptOne("ALL", "DISTINCT") === "ALL";
  return { kind: "setOperation", inputs: [left, right(parser)], operator, all, match: "position" };
}

function unions(parser: Parser): Relation {
  for (let left = intersections(parser); ;) {
    const word = parser.acceptOne("UNION", "EXCEPT", "MINUS");
    if (word === undefined) return left;
    left = combined(parser, word === "UNION" ? "union" : "except", left, intersections);
  }
}

function intersections(parser: Parser): Relation {
  let left = simpleQuery(parser);
  while (parser.accept("INTERSECT")) left = combined(parser, "intersect", left, simpleQuery);
  return left;
}

function simpleQuery(parser: Parser): Relation {
  if (parser.sees("SELECT") || parser.sees("FROM")) return select(parser);
  if (parser.sees("VALUES")) return inlineTable(parser);
  if (parser.sees("(")) return parser.parenthesized(parser.query);
  if (parser.accept("TABLE")) return namedTable(parser);
  const { key } = parser.peek();
  if (COMMANDS.has(key)) parser.unsupported(`The statement ${key}`);
  return parser.expected("a query, such as SELECT");
}

function sorted(parser: Parser, input: Relation): Relation {
  const keys = orderBy(parser);
  for (const word of ["CLUSTER", "DISTRIBUTE", "SORT"]) {
    if (parser.sees(word, "BY")) parser.unsupported(`${word} BY`);
  }
  parser.index = parser.windowClauseEnds.get(parser.index) ?? parser.index;
  if (keys === undefined) return input;
  return input.kind === "select" && input.orderBy === undefined
    ? { ...input, orderBy: keys }
    : { kind: "select", inputs: [input], columns: [star], orderBy: keys };
}

function limited(parser: Parser, input: Relation): Relation {
  const count = parser.accept("LIMIT") && !parser.accept("ALL") && { count: rowCount(parser) };
  const offset = parser.accept("OFFSET") && { offset: rowCount(parser) };
  return count || offset ? { kind: "limit", inputs: [input], ...count, ...offset } : input;
}

function rowCount(parser: Parser): number {
  const at = parser.position;
  const count = parser.expression();
  if (count.kind !== "literal" && count.kind !== "column") {
    parser.unsupported("A computed LIMIT or OFFSET", at);
  }
  if (count.kind === "literal" && isIntegral(count.type) && count.value !== null) {
    const value = Number(count.value);
    if (Number.isSafeInteger(value) && value >= 0) return value;
  }
  const message = "LIMIT and OFFSET take a whole number from 0 up.";
  return parser.fail(message, "INVALID_LIMIT_LIKE_EXPRESSION", at);
}
