// Where the lines of a JSON file are. They end with LF, CRLF or CR.
import { CR, LF } from "../line-ends.js";
import { CLOSE_ARRAY, CLOSE_OBJECT, isBlank, QUOTE } from "./json-tape.js";

export function pastBlanks(bytes: Buffer, from: number): number {
  let at = from;
  while (isBlank(bytes[at])) at++;
  return at;
}

/** The first line break from a byte on, or `limit`. */
export function lineEnd(bytes: Buffer, from: number, limit = bytes.length): number {
  let at = from;
  while (at < limit && bytes[at] !== LF && bytes[at] !== CR) at++;
  return at;
}

function indentOf(bytes: Buffer, start: number): number {
  let at = start;
  while (isBlank(bytes[at - 1]) && bytes[at - 1] !== LF && bytes[at - 1] !== CR) at--;
  return start - at;
}

/**
 * Where a row that cannot be parsed ends: with its line, and with those after it that are indented
 * further or cannot start a row. So an inner object of a broken row does not pass for a row.
 */
export function badRowEnd(bytes: Buffer, start: number): number {
  const indent = indentOf(bytes, start);
  for (let end = lineEnd(bytes, start); ;) {
    const next = pastBlanks(bytes, end);
    const byte = bytes[next];
    const carriesOn = byte === QUOTE || byte === CLOSE_OBJECT || byte === CLOSE_ARRAY;
    if (byte === undefined || (!carriesOn && indentOf(bytes, next) <= indent)) return end;
    end = lineEnd(bytes, next);
  }
}

/** Counts lines in bytes that come in pieces, going forward only. */
export class LineCounter {
  #line = 1;
  #counted = 0;

  /** The line, from 1, that holds a byte. */
  lineOf(bytes: Buffer, at: number): number {
    if (at <= this.#counted) return this.#line;
    const span = bytes.subarray(this.#counted, at);
    for (let i = span.indexOf(LF); i >= 0; i = span.indexOf(LF, i + 1)) this.#line++;
    for (let i = span.indexOf(CR); i >= 0; i = span.indexOf(CR, i + 1)) {
      if (bytes[this.#counted + i + 1] !== LF) this.#line++;
    }
    this.#counted = at;
    return this.#line;
  }

  /** Passes some bytes whose line ends another has counted. */
  pass(bytes: Buffer, from: number, to: number, lines: number): void {
    this.#line = this.lineOf(bytes, from) + lines;
    this.#counted = to;
  }

  /** Counts the first bytes, which are about to be dropped. They must not end with a CR. */
  forget(bytes: Buffer, count: number): void {
    this.lineOf(bytes, count);
    this.#counted = 0;
  }
}
