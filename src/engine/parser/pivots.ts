import { call, column } from "../plan/expression.js";
import type { Relation } from "../plan/relation.js";
import type { Parser } from "./parser.js";
import { columnPath } from "./primaries.js";
import { acceptAlias, namedExpression } from "./rows.js";
import { aliased, tableAlias } from "./tables.js";

/** Reads PIVOT or UNPIVOT, if one comes next. */
export function acceptReshaping(parser: Parser, input: Relation): Relation | undefined {
  if (parser.accept("PIVOT")) return parser.parenthesized(() => pivot(parser, input));
  if (!parser.accept("UNPIVOT")) return undefined;
  const keepsNulls = !parser.accept("EXCLUDE", "NULLS") && parser.accept("INCLUDE", "NULLS");
  const rows = parser.parenthesized(() => unpivot(parser, input, keepsNulls));
  return aliased(rows, tableAlias(parser));
}

function pivot(parser: Parser, input: Relation): Relation {
  const columns = parser.list(() => namedExpression(parser));
  parser.expect("FOR");
  if (parser.sees("(")) parser.unsupported("PIVOT for several columns");
  const by = columnPath(parser);
  parser.expect("IN");
  const values = parser.parenthesized(() => parser.list(() => namedExpression(parser)));
  return { kind: "pivot", inputs: [input], column: by, values, columns };
}

function unpivot(parser: Parser, input: Relation, keepsNulls: boolean): Relation {
  if (parser.sees("(")) parser.unsupported("UNPIVOT into several columns");
  const valueName = parser.name();
  parser.expect("FOR");
  const variableName = parser.name();
  parser.expect("IN");
  const listed = parser.parenthesized(() =>
    parser.list(() => ({ value: columnPath(parser), label: acceptAlias(parser) })),
  );
  const rows: Relation = {
    kind: "unpivot",
    inputs: [input],
    values: listed.map(({ value }) => value),
    labels: listed.map(({ label }) => label),
    variableName,
    valueName,
  };
  if (keepsNulls) return rows;
  return { kind: "filter", inputs: [rows], condition: call("isnotnull", column(valueName)) };
}
