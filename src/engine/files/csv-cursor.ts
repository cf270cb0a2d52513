import { CR, LF } from "./file-fault.js";

const QUOTE = 0x22;
const SPACE = 0x20;
const TAB = 0x09;

/** The role of a byte that ends a run of plain cells. A delimiter's is 1, and any other's is 0. */
const STOP = 2;

/** What a step found. `unclosed` is a quote that is still open where the bytes end. */
export type Step = "row" | "end" | "unclosed" | "text after quote";

/** How a file departs from the plainest CSV. A cursor adds to these as it goes. */
export interface Quirks {
  /** Line ends outside quotes, as the sum of the `LINE_END` flags that were met. */
  lineEnds: number;
  emptyLines: boolean;
  /** Spaces around a quoted cell, or on a line of their own. */
  padding: boolean;
  /** A quoted cell holds a line break or the delimiter, or an unquoted one holds a quote. */
  trickyQuotes: boolean;
  quotedEmptyCells: boolean;
  /** In bytes. */
  longestRow: number;
}

export const LINE_END = { lf: 1, cr: 2, crlf: 4 } as const;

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
  readonly #delimiter: Buffer;
  readonly #roles = new Uint8Array(256);
  #bytes: Buffer = Buffer.alloc(0);
  #offset = 0;
  #position = 0;
  #rowEnd = 0;
  readonly #starts: number[] = [0];

  constructor(readonly delimiter: string) {
    this.#delimiter = Buffer.from(delimiter);
    for (const byte of [LF, CR, QUOTE]) this.#roles[byte] = STOP;
    for (const byte of this.#delimiter) this.#roles[byte] = this.#delimiter.length === 1 ? 1 : STOP;
  }

  /** Moves to bytes that start with a row and end with a line, at `offset` in their file. */
  load(bytes: Buffer, offset: number): void {
    this.#bytes = bytes;
    this.#offset = offset;
    this.#position = 0;
  }

  /** Where a cell of the row starts in the file. */
  offsetOf(index: number): number {
    return this.#offset + (this.#starts[index] ?? 0);
  }

  /** The row as the file spells it. */
  get bytes(): Buffer {
    return this.#bytes.subarray(this.#starts[0], this.#rowEnd);
  }

  get text(): string {
    return this.#bytes.toString("utf8", this.#starts[0], this.#rowEnd);
  }

  get byteLength(): number {
    return this.#rowEnd - (this.#starts[0] ?? 0);
  }

  /** A cell's text without its quotes, or null if it is empty and has none. */
  cell(index: number): string | null {
    const next = this.#starts[index + 1] ?? 0;
    const end = index + 1 < this.width ? next - this.#delimiter.length : this.#rowEnd;
    const text = this.#bytes.toString("utf8", this.#starts[index], end);
    if (!/^ *"/.test(text)) return text === "" ? null : text;
    return text.slice(text.indexOf('"') + 1, text.lastIndexOf('"')).replaceAll('""', '"');
  }

  cells(): (string | null)[] {
    return Array.from({ length: this.width }, (_, index) => this.cell(index));
  }

  next(): Step {
    while (this.#position < this.#bytes.length) {
      const step = this.#readRow();
      if (step !== "row" || this.width > 1 || !this.#isBlank()) return step;
      if (this.byteLength === 0) this.quirks.emptyLines = true;
      else this.quirks.padding = true;
    }
    return "end";
  }

  /**
   * Passes over the rows ahead that have `width` cells and no quote. It counts delimiters without
   * a branch, which is several times as fast as finding where each cell starts.
   */
  skipPlainRows(width: number): void {
    const [bytes, roles] = [this.#bytes, this.#roles];
    const length = bytes.length;
    while (this.#position < length) {
      let at = this.#position;
      let cells = 1;
      for (; at < length; at++) {
        const role = roles[bytes[at] ?? 0] ?? 0;
        if (role === STOP) break;
        cells += role;
      }
      if (cells !== width || (bytes[at] !== LF && bytes[at] !== CR)) return;
      // A row of one cell may be a blank line.
      if (cells === 1 && (bytes[this.#position] ?? 0) <= SPACE) return;
      this.#endRow(at);
    }
  }

  #readRow(): Step {
    const [bytes, starts] = [this.#bytes, this.#starts];
    const length = bytes.length;
    const separator = this.#delimiter[0];
    const separatorLength = this.#delimiter.length;
    let at = this.#position;
    let last = 0;
    starts[0] = at;
    for (; at < length; at++) {
      const byte = bytes[at] ?? 0;
      if (byte === separator && (separatorLength === 1 || this.#isDelimiter(at))) {
        at += separatorLength - 1;
        starts[++last] = at + 1;
      } else if (byte > QUOTE) {
        continue;
      } else if (byte === LF || byte === CR) {
        break;
      } else if (byte === QUOTE && this.#opensCell(starts[last] ?? 0, at)) {
        const after = this.#afterQuoted(at);
        if (after < 0 || !this.#endsCell(after)) {
          this.width = last;
          this.#rowEnd = length;
          return after < 0 ? "unclosed" : "text after quote";
        }
        at = after - 1;
      }
    }
    this.width = last + 1;
    this.#rowEnd = at;
    this.#endRow(at);
    return "row";
  }

  #endRow(at: number): void {
    this.quirks.longestRow = Math.max(this.quirks.longestRow, at - this.#position);
    this.#position = at;
    if (at === this.#bytes.length) return;
    const isLf = this.#bytes[at] === LF;
    const isPair = !isLf && this.#bytes[at + 1] === LF;
    this.quirks.lineEnds |= isLf ? LINE_END.lf : isPair ? LINE_END.crlf : LINE_END.cr;
    this.#position += isPair ? 2 : 1;
  }

  /** A quote further into a cell is an ordinary character, as in `5" nail`. */
  #opensCell(start: number, quote: number): boolean {
    let at = start;
    while (at < quote && this.#bytes[at] === SPACE) at++;
    if (at < quote) this.quirks.trickyQuotes = true;
    else if (at > start) this.quirks.padding = true;
    return at === quote;
  }

  /** The position after the closing quote and the spaces that follow it, or -1 if there is none. */
  #afterQuoted(opening: number): number {
    const bytes = this.#bytes;
    const separator = this.#delimiter[0];
    for (let at = opening + 1; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte === LF || byte === CR || byte === separator) this.quirks.trickyQuotes = true;
      if (byte !== QUOTE || bytes[++at] === QUOTE) continue;
      if (at === opening + 2) this.quirks.quotedEmptyCells = true;
      for (; bytes[at] === SPACE && !this.#isDelimiter(at); at++) this.quirks.padding = true;
      return at;
    }
    return -1;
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

  #isBlank(): boolean {
    for (let at = this.#starts[0] ?? 0; at < this.#rowEnd; at++) {
      if (this.#bytes[at] !== SPACE && this.#bytes[at] !== TAB) return false;
    }
    return true;
  }
}
