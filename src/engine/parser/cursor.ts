import { defined } from "../errors/defined.js";
import { UnsupportedError } from "../errors/errors.js";
import { quoted } from "../errors/nearest-name.js";
import { MAX_NESTING } from "../plan/nesting.js";
import { pointAt, type SourcePosition } from "../plan/source-position.js";
import { syntaxError } from "./syntax-error.js";
import { type Token, tokenize } from "./tokens.js";

/** Reads the tokens of one text from left to right. Keywords are given in capitals. */
export class Cursor {
  index = 0;
  readonly tokens: readonly Token[];
  readonly #partners = new Map<number, number>();
  #depth = 0;

  constructor(readonly text: string) {
    this.tokens = tokenize(text);
    const open: number[] = [];
    for (const [i, { key }] of this.tokens.entries()) {
      if (key === "(") open.push(i);
      else if (key === ")") this.#partners.set(open.pop() ?? -1, i);
      if (open.length > MAX_NESTING) this.#tooDeep(this.tokens[i]);
    }
  }

  get position(): SourcePosition {
    return { text: this.text, offset: this.peek().offset };
  }

  peek(ahead = 0): Token {
    return this.tokens[this.index + ahead] ?? defined(this.tokens.at(-1));
  }

  next(): Token {
    const token = this.peek();
    this.index++;
    return token;
  }

  /** How far ahead the token is that follows the partner of the "(" that is `ahead`. */
  pastGroup(ahead = 0): number {
    return (this.#partners.get(this.index + ahead) ?? this.tokens.length) + 1 - this.index;
  }

  /** Whether these come next, in this order. */
  sees(...keys: string[]): boolean {
    return keys.every((key, i) => this.peek(i).key === key);
  }

  seesName(ahead = 0): boolean {
    const { kind } = this.peek(ahead);
    return kind === "word" || kind === "quoted";
  }

  /** Moves past these if they come next. */
  accept(...keys: string[]): boolean {
    const seen = this.sees(...keys);
    if (seen) this.index += keys.length;
    return seen;
  }

  /** Moves past whichever of these comes next, and gives it. */
  acceptOne<K extends string>(...keys: K[]): K | undefined {
    return keys.find((key) => this.accept(key));
  }

  expect(...keys: string[]): void {
    for (const key of keys) if (!this.accept(key)) this.expected(/\w/.test(key) ? key : `"${key}"`);
  }

  name(what = "a name"): string {
    return this.seesName() ? this.next().value : this.expected(what);
  }

  /** A name with dots. */
  path(what?: string): string[] {
    const parts = [this.name(what)];
    while (this.seesName(1) && this.accept(".")) parts.push(this.name());
    return parts;
  }

  /** One item or more, with commas between. */
  list<A>(item: () => A): A[] {
    const items = [item()];
    while (this.accept(",")) items.push(item());
    return items;
  }

  parenthesized<A>(inner: () => A): A {
    this.expect("(");
    const result = inner();
    this.expect(")");
    return result;
  }

  /** Every rule that can reach itself goes through here, so that the stack cannot overflow. */
  nested<A>(rule: () => A, levels = 1): A {
    if ((this.#depth += levels) > MAX_NESTING) this.#tooDeep();
    const result = rule();
    this.#depth -= levels;
    return result;
  }

  expected(what: string): never {
    const { kind, value } = this.peek();
    const found = kind === "end" ? "the end" : quoted(value.slice(0, 40));
    return this.fail(`Syntax error at ${found}: expected ${what}.`);
  }

  fail(message: string, errorClass?: string, at = this.position): never {
    throw syntaxError(message, at, errorClass);
  }

  /** Refuses syntax that Spark has. */
  unsupported(what: string, at = this.position): never {
    throw new UnsupportedError({
      message: pointAt(`${what} is not supported, except by session.sql on a cluster.`, at),
    });
  }

  #tooDeep({ offset } = this.peek()): never {
    const message = `The SQL nests more than ${MAX_NESTING} deep. Compute it in several steps.`;
    return this.fail(message, "FAILED_TO_PARSE_TOO_COMPLEX", { text: this.text, offset });
  }
}
