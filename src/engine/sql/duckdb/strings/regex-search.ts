import { UnsupportedError } from "../../../errors/errors.js";
import type { Operand } from "../../dialect.js";
import { type Regex, translateRegex } from "../java-regex.js";
import { type LastBreak, LINE_BREAKS, STAND_IN } from "../regex-classes.js";
import { quote } from "../text.js";
import { literalIn, refuseRow } from "./characters.js";

/** A text and a pattern that RE2 matches as Java does. The text may be in disguise. */
export interface Search {
  readonly text: string;
  readonly regex: Regex;
  /** Puts another text in the same disguise. */
  readonly hide: (text: string) => string;
  /** Takes the disguise off a part of the text. */
  readonly show: (part: string) => string;
}

const [FEED, RETURN, HIDDEN_FEED] = [quote("\n"), quote("\r"), quote(STAND_IN)];

/** The word characters that Java 17 knows, and RE2 does not. */
const OTHER_WORD_CHARACTER = "[^\\x00-\\x7f\\P{L}]|[^0-9\\P{Nd}]|\\p{Mn}";

/** The SQL that `body` writes for a search, with a case for each kind of text that needs one. */
export function searching(
  name: string,
  text: string,
  pattern: Operand,
  body: (search: Search) => string,
): string {
  const source = literalIn(pattern);
  if (source === null) return "NULL";
  if (typeof source !== "string") {
    throw new UnsupportedError({
      message: `On the embedded engine, the pattern of ${name} must be a string literal.`,
    });
  }
  const regex = translateRegex(source);
  const cases: string[] = [];
  if (regex.anchors.has("wordBoundary")) {
    const refusal = refuseRow("match \\b in a text with letters or digits outside ASCII");
    cases.push(`WHEN regexp_matches(${text}, '${OTHER_WORD_CHARACTER}') THEN ${refusal}`);
  }
  if (regex.anchors.has("lineEnd")) {
    const endsWith = (ends: string): string =>
      Array.from(ends, (end) => `ends_with(${text}, ${quote(end)})`).join(" OR ");
    const isRare = `${endsWith(LINE_BREAKS.slice(2))} OR contains(${text}, ${HIDDEN_FEED})`;
    const refusal = refuseRow(
      "match $ before a final U+0085, U+2028 or U+2029, or any final line break in a text with U+0010",
    );
    cases.push(
      `WHEN ${endsWith(LINE_BREAKS)} THEN CASE WHEN ${isRare} THEN ${refusal} ` +
        `WHEN regexp_matches(${text}, '\\r\\n?$') THEN ${body(inDisguise(text, source, "\r"))} ` +
        `ELSE ${body(inDisguise(text, source, "\n"))} END`,
    );
  }
  const plain = body({ text, regex, hide: (it) => it, show: (it) => it });
  return cases.length === 0 ? plain : `CASE ${cases.join(" ")} ELSE ${plain} END`;
}

/** See `disguised` for how this makes `$` exact. */
function inDisguise(text: string, source: string, lastBreak: LastBreak): Search {
  const hide = (it: string): string => `replace(${it}, ${FEED}, ${HIDDEN_FEED})`;
  const [last, marked] =
    lastBreak === "\n" ? [STAND_IN, FEED] : [`\r(${STAND_IN}?)`, quote("\n\\1")];
  return {
    text: `regexp_replace(${hide(text)}, ${quote(`${last}$`)}, ${marked})`,
    regex: translateRegex(source, lastBreak),
    hide,
    show(part) {
      const ended = lastBreak === "\n" ? part : `replace(${part}, ${FEED}, ${RETURN})`;
      return `replace(${ended}, ${HIDDEN_FEED}, ${FEED})`;
    },
  };
}
