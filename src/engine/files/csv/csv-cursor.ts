import { normalText } from "./csv-normal-text.js";
import type { CsvEscape } from "./csv-options.js";
import { CR, LF } from "../line-ends.js";

const QUOTE = 0x22;
const SPACE = 0x20;
const TAB = 0x09;

/** The most cells in a row, as in Spark. A cursor counts further ones, but cannot give them. */
export const MAX_COLUMNS = 20_480;

/** What a step found. `unclosed` is a quote that is still open where the bytes end. */
export type Step = "row" | "end" | "unclosed" | "text after quote";

/** How a file departs from the plainest CSV. A cursor adds to these as it goes. */
export interface Quirks {
  /** Line ends outside quotes, as the sum of the `LINE_END` flags that were met. */
  lineEnds: number;
  emptyLines: boolean;
  /** Spaces or tabs around a cell, or on a line of their own. */
  padding: boolean;
  /**
   * What misleads a reader that starts midway: a quote in an unquoted cell, or inside a quoted one
   * a line break, or a delimiter next to a quote.
   */
  trickyQuotes: boolean;
  quotedEmptyCells: boolean;
  /** At least the bytes of the longest row. */
  longestRow: number;
}

export const LINE_END = { lf: 1, cr: 2, crlf: 4 } as const;

const isPad = (byte: number | undefined): boolean => byte === SPACE || byte === TAB;

/**
 * Steps through the rows of RFC 4180 text, past blank lines. It finds only where cells start, and
 * makes no string until one is asked for, so that checking a whole file is cheap.
 */
export class CsvCursor {
  readonly quirks: Quirks = {
    lineEnds: 0,
    emptyLines: false,
    padding: false,
    trickyQuotes: false,
    quotedEmptyCells: false,
    longestRow: 0,
  };
  /** The number of cells in the row; after a faulty step, of the cells before the fault. */
  width = 0;
  /** The line on which the row starts. */
  line = 0;
  /** The line at `position`. Whoever moves the one must move the other, or lose count. */
  nextLine = 1;
  /** Where in the loaded bytes the next row starts. */
  position = 0;
  /** The lines to pass over, whatever they hold. */
  skipped: ReadonlySet<number> = new Set();
  /** Whether unquoted cells pass through `normalText`. */
  normalizes = false;
  readonly #delimiter: Buffer;
  readonly #escape: number;
  readonly #starts: number[] = [0];
  #bytes: Buffer = Buffer.alloc(0);
  #offset = 0;
  #rowEnd = 0;
  #quotedBreaks = 0;

  constructor(
    readonly delimiter: string,
    readonly escape: CsvEscape = '"',
  ) {
    this.#delimiter = Buffer.from(delimiter);
    this.#escape = escape.charCodeAt(0);
  }

  /** Moves to bytes that start with a row and end with a line, at `offset` in their file. */
  load(bytes: Buffer, offset: number): void {
    this.#bytes = bytes;
    this.#offset = offset;
    this.position = 0;
  }

  /** Where a cell of the row starts in the file. */
  offsetOf(index: number): number {
    return this.#offset + (this.#starts[index] ?? 0);
  }

  /** Where `position` is in the file. */
  get nextOffset(): number {
    return this.#offset + this.position;
  }

  /** Adds the quirks of rows that another cursor has walked. */
  addQuirks(more: Quirks): void {
    const { quirks } = this;
    const joint: Quirks = {
      lineEnds: quirks.lineEnds | more.lineEnds,
      emptyLines: quirks.emptyLines || more.emptyLines,
      padding: quirks.padding || more.padding,
      trickyQuotes: quirks.trickyQuotes || more.trickyQuotes,
      quotedEmptyCells: quirks.quotedEmptyCells || more.quotedEmptyCells,
      longestRow: Math.max(quirks.longestRow, more.longestRow),
    };
    Object.assign(quirks, joint);
  }

  /** The row as the file spells it. */
  get bytes(): Buffer {
    return this.#bytes.subarray(this.#starts[0], this.#rowEnd);
  }

  get text(): string {
    return this.#bytes.toString("utf8", this.#starts[0], this.#rowEnd);
  }

  get firstLine(): string {
    return this.#bytes.toString("utf8", this.#starts[0], this.#lineEnd(this.#starts[0] ?? 0));
  }

  get byteLength(): number {
    return this.#rowEnd - (this.#starts[0] ?? 0);
  }

  /** The number of cells up to the last that is not null. It is 0 for a row of bare separators. */
  get usedWidth(): number {
    if (this.width > MAX_COLUMNS) return this.width;
    let used = this.width;
    while (used > 0 && this.#textStart(used - 1) === this.#endOf(used - 1)) used--;
    return used;
  }

  /** A quoted cell's exact text, an unquoted one's trimmed text, or null if that is empty. */
  cell(index: number): string | null {
    if (index >= this.width) return null;
    const start = this.#textStart(index);
    let end = this.#endOf(index);
    if (start === end) return null;
    while (isPad(this.#bytes[end - 1])) end--;
    if (this.#bytes[start] !== QUOTE) {
      const bare = this.#bytes.toString("utf8", start, end);
      return this.normalizes ? normalText(bare) || null : bare;
    }
    const text = this.#bytes.toString("utf8", start + 1, end - 1);
    return this.#escape === QUOTE
      ? text.replaceAll('""', '"')
      : text.replaceAll(/\\(["\\])/g, "$1");
  }

  cells(): (string | null)[] {
    const cells = [];
    for (let i = 0; i < Math.min(this.width, MAX_COLUMNS); i++) cells.push(this.cell(i));
    return cells;
  }

  /** After a faulty step the cursor stays before the row, which `takeLine` can pass. */
  next(): Step {
    while (this.position < this.#bytes.length) {
      if (this.skipped.has(this.nextLine)) {
        this.takeLine();
        continue;
      }
      const step = this.#readRow();
      if (step !== "row" || this.width > 1 || this.usedWidth > 0) return step;
      if (this.byteLength === 0) this.quirks.emptyLines = true;
    }
    return "end";
  }

  /** Takes the next line as a row of no cells, whatever its quotes. */
  takeLine(): void {
    [this.#starts[0], this.width, this.#quotedBreaks] = [this.position, 0, 0];
    this.#endRow(this.#lineEnd(this.position));
  }

  #lineEnd(start: number): number {
    const bytes = this.#bytes;
    let at = start;
    while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
    return at;
  }

  #endOf(index: number): number {
    if (index + 1 === this.width) return this.#rowEnd;
    return (this.#starts[index + 1] ?? 0) - this.#delimiter.length;
  }

  #textStart(index: number): number {
    const end = this.#endOf(index);
    let start = this.#starts[index] ?? 0;
    while (start < end && isPad(this.#bytes[start])) start++;
    return start;
  }

  #readRow(): Step {
    const [bytes, starts] = [this.#bytes, this.#starts];
    const length = bytes.length;
    const separator = this.#delimiter[0];
    const separatorLength = this.#delimiter.length;
    let at = this.position;
    let start = (starts[0] = at);
    let last = 0;
    this.#quotedBreaks = 0;
    for (; at < length; at++) {
      const byte = bytes[at] ?? 0;
      if (byte === separator && (separatorLength === 1 || this.#isDelimiter(at))) {
        this.#notePadding(start, at);
        at += separatorLength - 1;
        start = at + 1;
        if (++last <= MAX_COLUMNS) starts[last] = start;
      } else if (byte > QUOTE) {
        continue;
      } else if (byte === LF || byte === CR) {
        break;
      } else if (byte === QUOTE && this.#opensCell(start, at)) {
        const after = this.#afterQuoted(at);
        if (after < 0 || !this.#endsCell(after)) {
          [this.width, this.line] = [Math.min(last, MAX_COLUMNS), this.nextLine];
          this.#rowEnd = length;
          return after < 0 ? "unclosed" : "text after quote";
        }
        at = after - 1;
      }
    }
    this.#notePadding(start, at);
    this.width = last + 1;
    this.#endRow(at);
    return "row";
  }

  #notePadding(start: number, end: number): void {
    if (start < end && (isPad(this.#bytes[start]) || isPad(this.#bytes[end - 1]))) {
      this.quirks.padding = true;
    }
  }

  #endRow(at: number): void {
    this.quirks.longestRow = Math.max(this.quirks.longestRow, at - this.position);
    this.position = this.#rowEnd = at;
    this.line = this.nextLine;
    this.nextLine += this.#quotedBreaks + 1;
    if (at === this.#bytes.length) return;
    const isLf = this.#bytes[at] === LF;
    const isPair = !isLf && this.#bytes[at + 1] === LF;
    this.quirks.lineEnds |= isLf ? LINE_END.lf : isPair ? LINE_END.crlf : LINE_END.cr;
    this.position += isPair ? 2 : 1;
  }

  /** A quote further into a cell is an ordinary character, as in `5" nail`. */
  #opensCell(start: number, quote: number): boolean {
    let at = quote;
    while (at > start && isPad(this.#bytes[at - 1])) at--;
    if (at > start) this.quirks.trickyQuotes = true;
    return at === start;
  }

  /** The position after the closing quote and the spaces that follow it, or -1 if there is none. */
  #afterQuoted(opening: number): number {
    const [bytes, escape] = [this.#bytes, this.#escape];
    const separator = this.#delimiter[0];
    for (let at = opening + 1; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte === separator) {
        this.quirks.trickyQuotes ||= this.#touchesQuote(at, -1) || this.#touchesQuote(at, 1);
      } else if (byte === LF || byte === CR) {
        this.quirks.trickyQuotes = true;
        if (byte === CR || bytes[at - 1] !== CR) this.#quotedBreaks++;
      }
      if (byte === escape && (bytes[at + 1] === QUOTE || bytes[at + 1] === escape)) {
        at++;
      } else if (byte === QUOTE) {
        if (at === opening + 1) this.quirks.quotedEmptyCells = true;
        do at++;
        while (isPad(bytes[at]) && !this.#isDelimiter(at));
        return at;
      }
    }
    return -1;
  }

  #touchesQuote(delimiter: number, direction: number): boolean {
    let at = delimiter + direction;
    while (this.#bytes[at] === SPACE && this.#delimiter[0] !== SPACE) at += direction;
    return this.#bytes[at] === QUOTE;
  }

  #endsCell(at: number): boolean {
    const byte = this.#bytes[at];
    return byte === undefined || byte === LF || byte === CR || this.#isDelimiter(at);
  }

  #isDelimiter(at: number): boolean {
    for (let i = 0; i < this.#delimiter.length; i++) {
      if (this.#bytes[at + i] !== this.#delimiter[i]) return false;
    }
    return true;
  }
}
