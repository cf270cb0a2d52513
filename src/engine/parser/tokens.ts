import { quoted } from "../errors/nearest-name.js";
import { syntaxError } from "./syntax-error.js";

export interface Token {
  readonly kind: "word" | "quoted" | "string" | "number" | "symbol" | "end";
  /** A word or number as written, a name without its backticks, or the value of a string. */
  readonly value: string;
  /** What the grammar matches: a word in capitals, or a symbol. Empty for the other kinds. */
  readonly key: string;
  readonly offset: number;
}

const BLANK = /(?:\s+|--[^\r\n]*)/y;
const NUMBER = /(?:(?:\d+\.\d*|\.\d+|\d+)(?:e[+-]?\d+)?(?:bd|d|f)?|\d+[lsy])(?![\p{L}\p{N}_])/iuy;
const WORD = /[\p{L}\p{N}_]+/uy;
// ">>" is left as two symbols, since it also closes nested types.
const SYMBOL = /<=>|<>|!=|<=|>=|==|!<|!>|<<|\|\||\|>|::|->|=>|[-+*/%=<>!~&|^(),.;:?[\]]/y;
const ESCAPE = /\\(?:u([\da-fA-F]{4})|U([\da-fA-F]{8})|([01][0-7]{2})|(.))/gs;

const ESCAPED: Readonly<Record<string, string>> = {
  "0": "\0",
  b: "\b",
  n: "\n",
  r: "\r",
  t: "\t",
  Z: "\x1a",
  // These keep their backslash, for LIKE.
  "%": "\\%",
  _: "\\_",
};

const unescaped = (text: string): string =>
  text.replace(ESCAPE, (_, short?: string, long?: string, octal?: string, other: string = "") => {
    if (octal !== undefined) return String.fromCharCode(parseInt(octal, 8));
    const hex = short ?? long;
    if (hex === undefined) return ESCAPED[other] ?? other;
    const point = parseInt(hex, 16);
    return point > 0x10ffff ? "\ufffd" : String.fromCodePoint(point);
  });

/** Splits SQL text into tokens, of which the last is its end. Comments and hints are dropped. */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  let offset = 0;
  const match = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = offset;
    return pattern.exec(text)?.[0];
  };
  const add = (kind: Token["kind"], value: string, end = offset + value.length): void => {
    const key = kind === "word" || kind === "symbol" ? value.toUpperCase() : "";
    tokens.push({ kind, value, key, offset });
    offset = end;
  };

  while (offset < text.length) {
    const first = text.charAt(offset);
    let found: string | undefined;
    if ((found = match(BLANK)) !== undefined) offset += found.length;
    else if (text.startsWith("/*", offset)) offset = commentEnd(text, offset);
    else if (first === "`") add("quoted", ...enclosed(text, offset, "name"));
    else if (first === "'" || first === '"') add("string", ...enclosed(text, offset, "string"));
    else if (match(/r['"]/iy) !== undefined) add("string", ...enclosed(text, offset + 1, "raw"));
    else if ((found = match(NUMBER)) !== undefined) add("number", found);
    else if ((found = match(WORD)) !== undefined) add("word", requirePlain(found, text, offset));
    else if ((found = match(SYMBOL)) !== undefined) add("symbol", found);
    else throw syntaxError(`Syntax error at ${quoted(match(/./suy) ?? first)}.`, { text, offset });
  }
  add("end", "");
  return tokens;
}

function requirePlain(word: string, text: string, offset: number): string {
  if (/^\w+$/.test(word)) return word;
  const message = `The name ${quoted(word)} needs backticks, since it is not ASCII.`;
  throw syntaxError(message, { text, offset }, "INVALID_IDENTIFIER");
}

/** What stands between the quote at `start` and its partner, and the offset after that. */
function enclosed(text: string, start: number, kind: "name" | "string" | "raw"): [string, number] {
  const quote = text.charAt(start);
  const pieces: string[] = [];
  let from = start + 1;
  for (let i = from; i < text.length; i++) {
    if (kind === "string" && text[i] === "\\") i++;
    else if (text[i] === quote) {
      pieces.push(kind === "string" ? unescaped(text.slice(from, i)) : text.slice(from, i));
      if (kind === "raw" || text[i + 1] !== quote) return [pieces.join(quote), i + 1];
      from = ++i + 1;
    }
  }
  throw syntaxError(`Syntax error: this ${quote} is never closed.`, { text, offset: start });
}

/** Comments nest. */
function commentEnd(text: string, start: number): number {
  const marks = /\/\*(?!\+)|\*\//g;
  marks.lastIndex = start + 2;
  for (let depth = 1; depth > 0;) {
    const mark = marks.exec(text);
    if (mark === null) {
      const at = { text, offset: start };
      throw syntaxError("This comment is never closed.", at, "UNCLOSED_BRACKETED_COMMENT");
    }
    depth += mark[0] === "/*" ? 1 : -1;
  }
  return marks.lastIndex;
}
