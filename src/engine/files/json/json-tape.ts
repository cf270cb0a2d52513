import { CR, LF } from "../line-ends.js";

/** The kinds of JSON value, as bits so that a set of them is a number. */
export const NULL = 1;
export const BOOLEAN = 2;
/** A number with neither a point nor an exponent. */
export const WHOLE = 4;
export const FRACTION = 8;
/** A bare `NaN` or `Infinity`, as Python writes them and Spark reads them. */
export const NOT_FINITE = 16;
export const STRING = 32;
export const ARRAY = 64;
export const OBJECT = 128;
export const NUMBER = WHOLE | FRACTION | NOT_FINITE;

/** How many objects and arrays may stand inside each other, the row included. */
const MAX_DEPTH = 100;
export const TOO_DEEP = `values nest more than ${MAX_DEPTH} deep, the limit.`;

const byteOf = (char: string): number => char.charCodeAt(0);
export const QUOTE = byteOf('"');
export const COMMA = byteOf(",");
export const OPEN_ARRAY = byteOf("[");
export const CLOSE_ARRAY = byteOf("]");
export const OPEN_OBJECT = byteOf("{");
export const CLOSE_OBJECT = byteOf("}");
const [TAB, SPACE, PLUS, MINUS, POINT, ZERO, COLON] = [0x09, 0x20, 0x2b, 0x2d, 0x2e, 0x30, 0x3a];
const [BACKSLASH, LOWER_E, UPPER_E] = [0x5c, 0x65, 0x45];
/** Stands for the byte past the last one. */
const END = -1;

const WORDS = (
  [
    ["null", NULL],
    ["true", BOOLEAN],
    ["false", BOOLEAN],
    ["NaN", NOT_FINITE],
    ["Infinity", NOT_FINITE],
    ["-Infinity", NOT_FINITE],
  ] as const
).map(([word, kind]) => ({ spelling: Buffer.from(word), kind }));

const SHORT_ESCAPES = new Set(Buffer.from('"\\/bfnrt'));
const SURROGATE_PAIR = /^\\ud[89ab][\da-f]{2}\\ud[c-f][\da-f]{2}/i;

/** Each node takes four slots: its kind, its first byte, the byte past it and the node past it. */
const SLOTS = 4;

export const isBlank = (byte: number | undefined): boolean =>
  byte === SPACE || byte === LF || byte === CR || byte === TAB;

const isDigit = (byte: number | undefined): boolean =>
  byte !== undefined && byte >= ZERO && byte <= ZERO + 9;

/**
 * One JSON value, as the positions of its parts. Unlike `JSON.parse`, it keeps every digit of a
 * number and every repeated key, and makes no objects. The value itself is node 0. An object's
 * children are its keys and values in turn.
 */
export class JsonTape {
  bytes: Buffer = Buffer.alloc(0);
  /** After a failed `parse`: where it stopped, and what should have stood there. */
  stoppedAt = 0;
  expected = "";
  tooDeep = false;
  /** Whether an escape names half of a character, which UTF-8 cannot hold. */
  loneSurrogate = false;
  #slots = new Int32Array(1024);
  #used = 0;

  /** Reads the value that starts at a byte. Gives the byte past it, or -1. */
  parse(bytes: Buffer, start: number): number {
    this.bytes = bytes;
    this.#used = 0;
    this.tooDeep = this.loneSurrogate = false;
    return this.#value(start, 1);
  }

  kind(node: number): number {
    return this.#slots[node] ?? 0;
  }

  start(node: number): number {
    return this.#slots[node + 1] ?? 0;
  }

  end(node: number): number {
    return this.#slots[node + 2] ?? 0;
  }

  /** A node's first child, which is `after(node)` if it has none. */
  first(node: number): number {
    return node + SLOTS;
  }

  /** The node that follows this one and all that it holds. */
  after(node: number): number {
    return this.#slots[node + 3] ?? 0;
  }

  /** A value as the file spells it. */
  spelling(node: number): string {
    return this.bytes.toString("utf8", this.start(node), this.end(node));
  }

  /** What a string holds, and the spelling of any other value. */
  text(node: number): string {
    const spelling = this.spelling(node);
    if (this.kind(node) !== STRING) return spelling;
    return spelling.includes("\\") ? String(JSON.parse(spelling)) : spelling.slice(1, -1);
  }

  /** Whether the bytes from a position on begin with these. */
  holdsAt(start: number, spelling: Uint8Array): boolean {
    const { bytes } = this;
    for (let i = 0; i < spelling.length; i++) if (bytes[start + i] !== spelling[i]) return false;
    return true;
  }

  #stop(at: number, expected: string): number {
    [this.stoppedAt, this.expected] = [at, expected];
    return -1;
  }

  #value(start: number, depth: number): number {
    const node = this.#used;
    this.#used += SLOTS;
    if (this.#used > this.#slots.length) {
      const larger = new Int32Array(this.#slots.length * 2);
      larger.set(this.#slots);
      this.#slots = larger;
    }
    const byte = this.bytes[start] ?? END;
    let end: number;
    if (byte === QUOTE) end = this.#string(node, start);
    else if (byte === OPEN_OBJECT || byte === OPEN_ARRAY) end = this.#items(node, start, depth);
    else end = this.#number(node, start);
    const slots = this.#slots;
    slots[node + 1] = start;
    slots[node + 2] = end;
    slots[node + 3] = this.#used;
    return end;
  }

  #items(node: number, start: number, depth: number): number {
    const { bytes } = this;
    const isObject = bytes[start] === OPEN_OBJECT;
    const close = isObject ? CLOSE_OBJECT : CLOSE_ARRAY;
    this.#slots[node] = isObject ? OBJECT : ARRAY;
    if (depth > MAX_DEPTH) {
      this.tooDeep = true;
      return this.#stop(start, "");
    }
    let at = this.#pastBlanks(start + 1);
    if (bytes[at] === close) return at + 1;
    for (;;) {
      if (isObject) {
        if (bytes[at] !== QUOTE) return this.#stop(at, "a key in double quotes");
        at = this.#value(at, depth);
        if (at < 0) return at;
        at = this.#pastBlanks(at);
        if (bytes[at] !== COLON) return this.#stop(at, "a colon");
        at = this.#pastBlanks(at + 1);
      }
      at = this.#value(at, depth + 1);
      if (at < 0) return at;
      at = this.#pastBlanks(at);
      if (bytes[at] === close) return at + 1;
      if (bytes[at] !== COMMA) return this.#stop(at, isObject ? "a comma or }" : "a comma or ]");
      at = this.#pastBlanks(at + 1);
    }
  }

  #pastBlanks(from: number): number {
    let at = from;
    while (isBlank(this.bytes[at])) at++;
    return at;
  }

  #string(node: number, start: number): number {
    const { bytes } = this;
    this.#slots[node] = STRING;
    for (let at = start + 1; ;) {
      const byte = bytes[at] ?? END;
      if (byte === QUOTE) return at + 1;
      if (byte < SPACE) return this.#stop(at, "a closing quote, or an escape such as \\n or \\t");
      if (byte !== BACKSLASH) at++;
      else if (SHORT_ESCAPES.has(bytes[at + 1] ?? END)) at += 2;
      else {
        const ahead = bytes.toString("latin1", at, at + 12);
        if (!/^\\u[\da-fA-F]{4}/.test(ahead)) return this.#stop(at, "an escape such as \\\\");
        const isPair = SURROGATE_PAIR.test(ahead);
        this.loneSurrogate ||= !isPair && /^\\ud[89a-f]/i.test(ahead);
        at += isPair ? 12 : 6;
      }
    }
  }

  #number(node: number, start: number): number {
    const { bytes } = this;
    let at = bytes[start] === MINUS ? start + 1 : start;
    if (!isDigit(bytes[at])) return this.#word(node, start);
    at = bytes[at] === ZERO ? at + 1 : this.#digits(at);
    const wholeEnd = at;
    if (bytes[at] === POINT) at = this.#digits(at + 1);
    if (at >= 0 && (bytes[at] === LOWER_E || bytes[at] === UPPER_E)) {
      at = this.#digits(bytes[at + 1] === PLUS || bytes[at + 1] === MINUS ? at + 2 : at + 1);
    }
    this.#slots[node] = at === wholeEnd ? WHOLE : FRACTION;
    return at;
  }

  #digits(from: number): number {
    let at = from;
    while (isDigit(this.bytes[at])) at++;
    return at > from ? at : this.#stop(at, "a digit");
  }

  #word(node: number, start: number): number {
    for (const { spelling, kind } of WORDS) {
      if (!this.holdsAt(start, spelling)) continue;
      this.#slots[node] = kind;
      return start + spelling.length;
    }
    return this.#stop(start, "a value");
  }
}
