import type { SchemaError } from "../../errors/errors.js";
import { isUtf8 } from "node:buffer";
import { explainEncoding } from "../encoding.js";
import { fileBytes } from "../file-bytes.js";
import { excerpt, faultOnLine, fileFault } from "../file-fault.js";
import { CR, LF } from "../line-ends.js";
import { MAX_LINE_BYTES, MAX_LINE_TEXT } from "../line-chunks.js";
import type { LocalFile } from "../local-file.js";
import { badRowEnd, lineEnd, LineCounter, pastBlanks } from "./json-lines.js";
import { type JsonPlainRows, PARTING } from "./json-plain-rows.js";
import { shown } from "./json-spelling.js";
import {
  CLOSE_ARRAY,
  COMMA,
  JsonTape,
  OBJECT,
  OPEN_ARRAY,
  OPEN_OBJECT,
  TOO_DEEP,
} from "./json-tape.js";

/** One object a line, one array, objects one after another, or those with something around them. */
export type JsonLayout = "lines" | "array" | "objects" | "decorated";

const BYTE_ORDER_MARK = Buffer.from("\uFEFF");
const FENCE = Buffer.from("```");
/** The most bytes that the parser looks at past the place where it stops. */
const LOOKAHEAD = 12;

export const LONE_SURROGATE = "an escape from \\uD800 to \\uDFFF lacks its other half.";

/** The rows in the bytes of a file, which come in pieces. */
export class JsonRows {
  /** The current row, unless it has a `fault`. */
  readonly tape = new JsonTape();
  /** What is wrong with the current row as a whole. Only a lenient reader gives such rows. */
  fault: string | undefined;
  layout: JsonLayout = "lines";
  /** At least the bytes of the longest row and the blanks before it. */
  longestRow = 0;

  readonly #file: Pick<LocalFile, "name">;
  readonly #lenient: boolean;
  readonly #lines = new LineCounter();
  #bytes: Buffer = Buffer.alloc(0);
  #isLast = false;
  #isValidText = true;
  /** The current row's first byte, and the first that has not been dealt with. */
  #start = 0;
  #at = 0;
  #place: "top" | "first item" | "item" | "after item" = "top";
  #seen: "nothing" | "objects" | "arrays" = "nothing";
  #isFenced = false;
  #isFresh = true;
  /** Whether any row has begun as JSON rows do, and until then the error for a file with none. */
  #isJson = false;
  #foreign: Error | undefined;

  constructor(file: Pick<LocalFile, "name">, lenient: boolean) {
    this.#file = file;
    this.#lenient = lenient;
  }

  /** How many bytes wait for the rest of their row. */
  get waiting(): number {
    return this.#bytes.length - this.#at;
  }

  /** The current row as the file spells it. */
  get text(): string {
    return this.#bytes.toString("utf8", this.#start, this.#at);
  }

  /** The line of a byte of the current row, by default its first. Ask in the order of the file. */
  line(at = this.#start): number {
    return this.#lines.lineOf(this.#bytes, at);
  }

  load(pieces: readonly Buffer[], isLast: boolean): void {
    if (this.waiting > MAX_LINE_BYTES) this.#refuseLength(this.#at);
    this.#lines.forget(this.#bytes, this.#at);
    const bytes = Buffer.concat([this.#bytes.subarray(this.#at), ...pieces]);
    [this.#bytes, this.#at, this.#isLast] = [bytes, 0, isLast];
    if (this.#isFresh && bytes.subarray(0, 3).equals(BYTE_ORDER_MARK)) {
      [this.#at, this.layout] = [BYTE_ORDER_MARK.length, "decorated"];
    }
    this.#isFresh = false;
    // No row ends after the last ASCII byte, which spares a character that the piece cuts in two.
    const whole = isLast ? bytes.length : bytes.findLastIndex((byte) => byte < 0x80) + 1;
    this.#isValidText = isUtf8(bytes.subarray(0, whole));
  }

  /** Moves to the next row. It is false once the bytes so far hold no more. */
  next(): boolean {
    const bytes = this.#bytes;
    for (;;) {
      const start = pastBlanks(bytes, this.#at);
      const byte = bytes[start];
      if (byte === undefined) return this.#ranOut();
      if (this.#place === "after item" || (this.#place === "first item" && byte === CLOSE_ARRAY)) {
        if (byte !== COMMA && byte !== CLOSE_ARRAY) {
          this.#refuse(start, this.#unexpected(start, "a comma or ]"));
        }
        this.#place = byte === COMMA ? "item" : "top";
      } else if (this.#place !== "top" || byte === OPEN_OBJECT) {
        return this.#row(start);
      } else if (byte === OPEN_ARRAY && this.#seen !== "objects") {
        this.layout = this.#seen === "nothing" && this.layout === "lines" ? "array" : "decorated";
        [this.#place, this.#seen] = ["first item", "arrays"];
      } else {
        const isFence = bytes.subarray(start, start + FENCE.length).equals(FENCE);
        if (!isFence || (this.#seen !== "nothing" && !this.#isFenced)) return this.#row(start);
        const end = lineEnd(bytes, start);
        if (end === bytes.length && !this.#isLast) return false;
        [this.#at, this.#isFenced, this.layout] = [end, !this.#isFenced, "decorated"];
        continue;
      }
      this.longestRow = Math.max(this.longestRow, start - this.#at);
      this.#at = start + 1;
    }
  }

  /** Passes over the rows after the current one, which must be sound, for as long as they are plain. */
  passPlain(plain: JsonPlainRows): void {
    if (!this.#isValidText) return;
    const between = this.layout === "lines" ? PARTING.lineEnd : PARTING.blanks;
    const run = plain.runAfter(this.tape, this.#place === "top" ? between : PARTING.comma);
    if (run === undefined) return;
    this.#lines.pass(this.#bytes, this.#at, run.end, run.lines);
    this.longestRow = Math.max(this.longestRow, run.end - this.#at);
    this.#start = this.#at = run.end;
  }

  /** After the last row, refuses a file of another format, whose rows a lenient reader would all drop. */
  requireJson(): void {
    if (!this.#isJson && this.#foreign) throw this.#foreign;
  }

  #ranOut(): false {
    this.longestRow = Math.max(this.longestRow, this.waiting);
    if (!this.#isLast || this.#place === "top") return false;
    return this.#refuse(this.#at, "the file ends before the ] of its array. Was it cut short?");
  }

  #row(start: number): boolean {
    const { tape } = this;
    const bytes = this.#bytes;
    const inArray = this.#place !== "top";
    const end = tape.parse(bytes, start);
    if (end < 0) return this.#broken(start, tape.stoppedAt, tape.expected);
    const following = pastBlanks(bytes, end);
    if (following === bytes.length && !this.#isLast) return false;
    if (end - start > MAX_LINE_BYTES) this.#refuseLength(start);
    if (!inArray) {
      const endsLine = following === bytes.length || lineEnd(bytes, end, following) < following;
      if (!endsLine && bytes[following] !== OPEN_OBJECT) {
        return this.#broken(start, following, "the end of the line");
      }
      this.#noteLayout(start, end, following);
    }
    this.longestRow = Math.max(this.longestRow, end - this.#at);
    if (inArray) this.#place = "after item";
    return this.#give(start, end, this.#flaw(start, end));
  }

  #noteLayout(start: number, end: number, following: number): void {
    if (this.#seen === "arrays") this.layout = "decorated";
    else this.#seen = "objects";
    if (this.layout !== "lines") return;
    const feed = this.#bytes.indexOf(LF, start);
    const isAlone = feed < 0 ? following === this.#bytes.length : feed >= end && feed < following;
    if (!isAlone) this.layout = "objects";
  }

  #flaw(start: number, end: number): string | undefined {
    const { tape } = this;
    if (!this.#isValidText && !isUtf8(this.#bytes.subarray(start, end))) {
      return explainEncoding(this.#bytes.subarray(start, end));
    }
    if (tape.kind(0) !== OBJECT) return `expected an object, but found ${shown(tape.spelling(0))}.`;
    return tape.loneSurrogate ? LONE_SURROGATE : undefined;
  }

  #give(start: number, end: number, fault: string | undefined): true {
    if (fault !== undefined && !this.#lenient) this.#refuse(start, fault);
    if (!this.#isJson) this.#noteKind(start);
    this.#start = start;
    this.#at = end;
    this.fault = fault;
    return true;
  }

  #noteKind(start: number): void {
    const bytes = this.#bytes;
    if (this.#seen === "arrays" || bytes[start] === OPEN_OBJECT) this.#isJson = true;
    else this.#foreign ??= notJson(this.#file, bytes.subarray(start, lineEnd(bytes, start)));
  }

  /** Deals with a row that stops being JSON at the byte `stop`. */
  #broken(start: number, stop: number, expected: string): boolean {
    const bytes = this.#bytes;
    if (stop + LOOKAHEAD >= bytes.length && !this.#isLast) return false;
    const inArray = this.#place !== "top";
    const end = inArray ? bytes.length : badRowEnd(bytes, start);
    let problem = this.#unexpected(stop, expected);
    const read = bytes.subarray(start, stop);
    if (this.tape.tooDeep) problem = TOO_DEEP;
    // In Shift JIS, the second byte of a character may be a backslash.
    else if (stop < bytes.length && !isUtf8(read)) problem = explainEncoding(read);
    else if (stop === bytes.length) problem = "the file ends inside a row. Was it cut short?";
    else if (stop > end) problem = "the row ends before its closing bracket.";

    // Once an array's syntax fails, nothing tells where its next row starts.
    if (inArray || !this.#lenient) {
      const isForeign = this.#seen === "nothing" && bytes[start] !== OPEN_OBJECT;
      if (isForeign) throw notJson(this.#file, bytes.subarray(start, lineEnd(bytes, start)));
      this.#refuse(Math.min(stop, end), problem);
    }
    if (pastBlanks(bytes, end) === bytes.length && !this.#isLast) return false;
    if (this.#seen === "nothing") this.#seen = "objects";
    return this.#give(start, end, problem);
  }

  #unexpected(at: number, expected: string): string {
    const bytes = this.#bytes;
    const rest = bytes.subarray(at, lineEnd(bytes, at, Math.min(at + 40, bytes.length)));
    const isBreak = bytes[at] === LF || bytes[at] === CR;
    const found = isBreak ? "the end of the line" : excerpt(rest.toString());
    return `this is not valid JSON: expected ${expected}, but found ${found}.`;
  }

  #refuseLength(at: number): never {
    const advice = "A row is one object: put many on lines of their own, or in one array.";
    const problem = `the row is longer than ${MAX_LINE_TEXT}, the limit. ${advice}`;
    return this.#refuse(pastBlanks(this.#bytes, at), problem);
  }

  #refuse(at: number, problem: string): never {
    throw faultOnLine(this.#file, this.line(at), problem);
  }
}

export function notJson(file: Pick<LocalFile, "name">, firstLine: Buffer): SchemaError {
  const text = firstLine.toString("utf8", 0, 400);
  let advice = "A JSON file holds objects, or one array of them.";
  if (text.startsWith("<")) advice = "It looks like HTML or XML.";
  else if (/[,;\t]/.test(text)) advice += " If it is CSV, use read.csv.";
  return fileFault(file, `it is not JSON: it starts with ${excerpt(text)}. ${advice}`);
}

/** Gives one `JsonRows` again and again, each time with more of a UTF-8 file's rows to take. */
export async function* jsonRows(
  file: LocalFile,
  lenient: boolean,
  signal: AbortSignal,
): AsyncGenerator<JsonRows> {
  const rows = new JsonRows(file, lenient);
  let pieces: Buffer[] = [];
  let gathered = 0;
  for await (const piece of fileBytes(file, signal)) {
    gathered += piece.length;
    // A long row is parsed anew with each load, so the loads double.
    if (gathered < Math.min(rows.waiting, MAX_LINE_BYTES + 1 - rows.waiting)) {
      pieces.push(Buffer.from(piece));
      continue;
    }
    rows.load([...pieces, piece], false);
    [pieces, gathered] = [[], 0];
    yield rows;
  }
  rows.load(pieces, true);
  yield rows;
  rows.requireJson();
}
