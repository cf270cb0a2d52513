import { call, cast, type CastMode, type Expression } from "../plan/expression.js";
import { dataType } from "./data-types.js";
import { textLiteral } from "./literals.js";
import type { Parser } from "./parser.js";
import { namedExpression, structOfItems } from "./rows.js";

/** Reads what stands in a call's parentheses. It reads nothing if the call is an ordinary one. */
type Form = (parser: Parser) => Expression | undefined;

/** Whether a word stands among the arguments, outside any inner parentheses. */
function hasWord(parser: Parser, word: string): boolean {
  for (let i = 0; ; i = parser.peek(i).key === "(" ? parser.pastGroup(i) : i + 1) {
    const { key, kind } = parser.peek(i);
    if (key === word) return true;
    if (key === ")" || key === "," || kind === "end") return false;
  }
}

const castForm =
  (mode: CastMode): Form =>
  (parser) => {
    const value = parser.expression();
    parser.expect("AS");
    return cast(value, dataType(parser), mode);
  };

const extract: Form = (parser) => {
  if (parser.peek(1).key !== "FROM") return undefined;
  const field = parser.next().value;
  parser.next();
  const source = parser.value();
  return {
    ...call("date_part", textLiteral(field), source),
    spelling: (write) => `extract(${field} FROM ${write(source)})`,
  };
};

const TRIMS = { BOTH: "trim", LEADING: "ltrim", TRAILING: "rtrim" } as const;

const trim: Form = (parser) => {
  if (!hasWord(parser, "FROM")) return undefined;
  const side = parser.acceptOne("BOTH", "LEADING", "TRAILING") ?? "BOTH";
  const characters = parser.sees("FROM") ? [] : [parser.value()];
  parser.expect("FROM");
  return call(TRIMS[side], parser.value(), ...characters);
};

/** A call whose arguments have words between them. The last word and argument may be left out. */
const worded =
  (name: string, words: readonly [string, ...string[]]): Form =>
  (parser) => {
    if (!hasWord(parser, words[0])) return undefined;
    const args = [parser.value()];
    for (const word of words) {
      parser.expect(word);
      args.push(parser.value());
    }
    if (parser.accept("FOR")) args.push(parser.value());
    return call(name, ...args);
  };

const UNITS = new Set(
  "YEAR QUARTER MONTH WEEK DAY DAYOFYEAR HOUR MINUTE SECOND MILLISECOND MICROSECOND".split(" "),
);

const withUnit =
  (name: string): Form =>
  (parser) => {
    if (!UNITS.has(parser.peek().key) || parser.peek(1).key !== ",") return undefined;
    let commas = 0;
    for (let i = 0; parser.peek(i).key !== ")" && parser.peek(i).kind !== "end";) {
      if (parser.peek(i).key === ",") commas++;
      i = parser.peek(i).key === "(" ? parser.pastGroup(i) : i + 1;
    }
    // With two arguments, as in datediff(day, start), the word is a column.
    if (commas !== 2) return undefined;
    const unit = textLiteral(parser.next().value);
    parser.next();
    return call(name, unit, ...parser.list(parser.value));
  };

const struct: Form = (parser) => {
  const items = parser.sees(")") ? [] : parser.list(() => namedExpression(parser));
  return {
    ...structOfItems(items),
    spelling: (write) => `struct(${items.map(write).join(", ")})`,
  };
};

/** The functions that have a syntax of their own, by name. */
export const specialForms: ReadonlyMap<string, Form> = new Map([
  ["cast", castForm("ansi")],
  ["try_cast", castForm("try")],
  ["extract", extract],
  ["trim", trim],
  ["substring", worded("substring", ["FROM"])],
  ["substr", worded("substring", ["FROM"])],
  ["overlay", worded("overlay", ["PLACING", "FROM"])],
  ["position", worded("locate", ["IN"])],
  ["struct", struct],
  ...["timestampadd", "dateadd", "date_add"].map(
    (name) => [name, withUnit("timestampadd")] as const,
  ),
  ...["timestampdiff", "datediff", "date_diff", "timediff"].map(
    (name) => [name, withUnit("timestampdiff")] as const,
  ),
]);
