import { quoted } from "../errors/nearest-name.js";
import { type SortKey, star } from "../plan/expression.js";
import type { Select } from "../plan/select.js";
import { fromClause } from "./from.js";
import { groupBy } from "./group-by.js";
import type { Parser, WindowDefinition } from "./parser.js";
import { namedExpression } from "./rows.js";
import { lateralViews, ONE_ROW } from "./tables.js";
import { sortKey, windowSpecification } from "./windows.js";

const ENDS = new Set([")", "UNION", "INTERSECT", "MINUS", "SELECT"]);

/** From SELECT to HAVING. As in Spark, FROM may also come first. */
export function select(parser: Parser): Select {
  const leading = parser.accept("FROM") ? fromClause(parser) : undefined;
  if (leading !== undefined && !parser.sees("SELECT")) {
    return { kind: "select", inputs: [leading], columns: [star] };
  }
  parser.expect("SELECT");
  if (parser.sees("TRANSFORM", "(") && parser.peek(parser.pastGroup(1)).key === "USING") {
    parser.unsupported("TRANSFORM with a script");
  }
  readWindowsAhead(parser);
  const distinct = parser.acceptOne("DISTINCT", "ALL") === "DISTINCT";
  const columns = parser.list(() => namedExpression(parser));
  const from = leading ?? (parser.accept("FROM") ? fromClause(parser) : ONE_ROW);
  const input = lateralViews(parser, from);
  const where = parser.accept("WHERE") ? parser.expression() : undefined;
  const grouping = parser.accept("GROUP", "BY") ? groupBy(parser) : undefined;
  const having = parser.accept("HAVING") ? parser.expression() : undefined;
  parser.index = parser.windowClauseEnds.get(parser.index) ?? parser.index;
  return { kind: "select", inputs: [input], columns, distinct, where, groupBy: grouping, having };
}

export const orderBy = (parser: Parser): SortKey[] | undefined =>
  parser.accept("ORDER", "BY") ? parser.list(() => sortKey(parser)) : undefined;

/** The WINDOW clause follows the calls that use its names, so it is read first and skipped later. */
function readWindowsAhead(parser: Parser): void {
  const start = parser.index;
  const windows = new Map<string, WindowDefinition>();
  parser.windows = windows;
  while (parser.peek().kind !== "end" && !ENDS.has(parser.peek().key)) {
    const clause = parser.index;
    if (parser.seesName(1) && parser.peek(2).key === "AS" && parser.accept("WINDOW")) {
      parser.list(() => {
        const at = parser.position;
        const name = parser.name().toLowerCase();
        if (windows.has(name)) {
          const errorClass = "INVALID_SQL_SYNTAX.REPETITIVE_WINDOW_DEFINITION";
          parser.fail(`WINDOW defines ${quoted(name)} twice.`, errorClass, at);
        }
        parser.expect("AS");
        windows.set(name, windowSpecification(parser));
      });
      parser.windowClauseEnds.set(clause, parser.index);
      break;
    }
    parser.index += parser.sees("(") ? parser.pastGroup() : 1;
  }
  parser.index = start;
}
