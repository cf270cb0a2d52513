import type { Numeric, Text } from "../columns/values.js";
import type { ColumnOf, RowWise } from "./signatures.js";
import type { Result, TextColumn, TextOrBytes } from "./strings.js";

type Charsets = "UTF-8" | "US-ASCII" | "ISO-8859-1" | "UTF-16" | "UTF-16BE" | "UTF-16LE" | "UTF-32";
type Charset = Charsets | Lowercase<Charsets>;

/** Functions that spell values as text or bytes, and read them back. */
export interface EncodingFunctions {
  /**
   * A number with commas and so many places, or by a pattern. Null if the places are negative.
   * @example f.formatNumber(c.price, 2) // "1,234.50"
   */
  readonly formatNumber: RowWise<
    [value: ColumnOf<Numeric>, format: number | string],
    string,
    "sometimes"
  >;
  /**
   * Values in a format of Java's `Formatter`. `%d` needs a whole-number column and `%f` a
   * floating one, which is checked when the query runs.
   * @example f.formatString("%s: %.2f", c.name, c.score)
   */
  readonly formatString: <Values extends ColumnOf<Text | Numeric | boolean>[]>(
    format: string,
    ...values: Values
  ) => Result<Values[number], string, never>;
  /** The code point of the first character, or 0 if there is none. */
  readonly ascii: RowWise<[text: TextColumn], number>;
  /** The character whose code is a number modulo 256, or an empty string if it is negative. */
  readonly char: RowWise<[code: number | ColumnOf<number | bigint>], string>;
  /** The hexadecimal digits of a whole number's 64 bits, or of the bytes of a value. */
  readonly hex: RowWise<[value: ColumnOf<Text | Uint8Array | Numeric>], string>;
  /** The bytes that hexadecimal digits spell, or null if there is any other character. */
  readonly unhex: RowWise<[digits: TextColumn], Uint8Array, "sometimes">;
  /** A number of 64 bits from one base to another, with a sign only if `to` is negative. */
  readonly conv: RowWise<
    [digits: ColumnOf<Text | number | bigint>, from: number, to: number],
    string,
    "sometimes"
  >;
  /** The bytes of a value in base 64, in lines of 76 characters. */
  readonly base64: RowWise<[value: TextOrBytes], string>;
  /** The bytes that base 64 spells. */
  readonly unbase64: RowWise<[text: TextColumn], Uint8Array>;
  /** The bytes of a string. A character that the set lacks is an error. */
  readonly encode: RowWise<[text: TextColumn, charset: Charset], Uint8Array>;
  /** The string that bytes spell. It is an error if they spell none. */
  readonly decode: RowWise<[bytes: ColumnOf<Uint8Array>, charset: Charset], string>;
  /** The text as a value of a web form, with `+` for a space. */
  readonly urlEncode: RowWise<[text: TextColumn], string>;
  /** The text that a value of a web form spells. */
  readonly urlDecode: RowWise<[text: TextColumn], string>;
}
