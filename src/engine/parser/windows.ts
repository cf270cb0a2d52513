import { quoted, suggestion } from "../errors/nearest-name.js";
import type { SortKey } from "../plan/expression.js";
import type { FrameBound, WindowFrame } from "../plan/window.js";
import { isNumeric } from "../types/data-type.js";
import type { Parser, WindowDefinition } from "./parser.js";

export function sortKey(parser: Parser): SortKey {
  const by = parser.expression();
  const descending = parser.acceptOne("ASC", "DESC") === "DESC";
  if (!parser.accept("NULLS")) return { by, descending, nullsFirst: !descending };
  const place = parser.acceptOne("FIRST", "LAST") ?? parser.expected("FIRST or LAST");
  return { by, descending, nullsFirst: place === "FIRST" };
}

/** What follows OVER: a window, or the name of one. */
export function windowSpecification(parser: Parser): WindowDefinition {
  if (!parser.sees("(")) return namedWindow(parser);
  return parser.parenthesized(() => {
    if (parser.seesName() && parser.peek(1).key === ")") return namedWindow(parser);
    const after = (...words: string[]): boolean => words.some((word) => parser.accept(word, "BY"));
    const partitionBy = after("PARTITION", "DISTRIBUTE") ? parser.list(parser.expression) : [];
    const orderBy = after("ORDER", "SORT") ? parser.list(() => sortKey(parser)) : [];
    return { partitionBy, orderBy, frame: acceptFrame(parser) };
  });
}

function namedWindow(parser: Parser): WindowDefinition {
  const at = parser.position;
  const name = parser.name("a window");
  return (
    parser.windows.get(name.toLowerCase()) ??
    parser.fail(
      `There is no window ${quoted(name)}. ${suggestion(name, [...parser.windows.keys()])}`,
      "MISSING_WINDOW_SPECIFICATION",
      at,
    )
  );
}

function acceptFrame(parser: Parser): WindowFrame | undefined {
  const word = parser.acceptOne("ROWS", "RANGE");
  if (word === undefined) return undefined;
  const unit = word === "ROWS" ? "rows" : "range";
  if (!parser.accept("BETWEEN")) return { unit, start: bound(parser), end: { side: "current" } };
  const start = bound(parser);
  parser.expect("AND");
  return { unit, start, end: bound(parser) };
}

function bound(parser: Parser): FrameBound {
  if (parser.accept("CURRENT", "ROW")) return { side: "current" };
  const at = parser.position;
  const offset = parser.accept("UNBOUNDED") ? undefined : parser.value();
  const word =
    parser.acceptOne("PRECEDING", "FOLLOWING") ?? parser.expected("PRECEDING or FOLLOWING");
  const side = word === "PRECEDING" ? "preceding" : "following";
  if (offset === undefined) return { side };
  if (offset.kind !== "literal" || offset.value === null) {
    return parser.unsupported("A frame's offset that is not a literal", at);
  }
  const { value, type } = offset;
  if (isNumeric(type) && Number(value) < 0) parser.unsupported("A negative offset of a frame", at);
  return { side, offset: { value, type } };
}
