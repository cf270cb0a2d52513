import type { Expression } from "../plan/expression.js";
import { cubeSets, rollupSets } from "../plan/grouping-sets.js";
import type { GroupingSets } from "../plan/relation.js";
import type { Grouping } from "../plan/select.js";
import type { Parser } from "./parser.js";

/** Sets of keys to group by in turn. */
type Sets = readonly (readonly Expression[])[];

const MOST_SETS = 4096;
const SUBTOTALS = { ROLLUP: rollupSets, CUBE: cubeSets } as const;

/** What follows GROUP BY. */
export function groupBy(parser: Parser): Grouping {
  if (parser.accept("ALL")) return { keys: "all" };
  const items = parser.list(() => subtotals(parser) ?? parser.expression());
  const plain = items.filter((item) => "kind" in item);
  if (plain.length === items.length) {
    const word = parser.accept("WITH")
      ? (parser.acceptOne("ROLLUP", "CUBE") ?? parser.expected("ROLLUP or CUBE"))
      : undefined;
    if (word !== undefined) return { keys: plain, sets: SUBTOTALS[word](plain.length) };
    if (!parser.sees("GROUPING", "SETS")) return { keys: plain };
    return indexed(subtotals(parser) ?? [], plain);
  }
  let product: Sets = [[]];
  for (const item of items) {
    const sets = "kind" in item ? [[item]] : item;
    if (product.length * sets.length > MOST_SETS) {
      parser.fail(`GROUP BY makes more than ${MOST_SETS} sets.`, "FAILED_TO_PARSE_TOO_COMPLEX");
    }
    product = product.flatMap((before) => sets.map((set) => [...before, ...set]));
  }
  return indexed(product);
}

function indexed(sets: Sets, listed: readonly Expression[] = []): Grouping {
  const keys = [...new Set([...listed, ...sets.flat()])];
  return { keys, sets: sets.map((set) => set.map((key) => keys.indexOf(key))) };
}

/** Reads ROLLUP, CUBE or GROUPING SETS, if one comes next. */
function subtotals(parser: Parser): Sets | undefined {
  if (parser.accept("GROUPING", "SETS")) {
    const item = (): Sets => parser.nested(() => subtotals(parser)) ?? [keySet(parser)];
    return parser.parenthesized(() => parser.list(item)).flat();
  }
  const word = parser.peek(1).key === "(" ? parser.acceptOne("ROLLUP", "CUBE") : undefined;
  if (word === undefined) return undefined;
  const parts = parser.parenthesized(() => parser.list(() => keySet(parser)));
  const chosen: GroupingSets = SUBTOTALS[word](parts.length);
  return chosen.map((set) => set.flatMap((index) => parts[index] ?? []));
}

/** One key, or any number in parentheses. */
function keySet(parser: Parser): Expression[] {
  const isList = parser.sees("(") && [",", ")"].includes(parser.peek(parser.pastGroup()).key);
  if (!isList) return [parser.expression()];
  return parser.parenthesized(() => (parser.sees(")") ? [] : parser.list(parser.expression)));
}
