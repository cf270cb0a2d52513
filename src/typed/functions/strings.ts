import type { Text } from "../columns/values.js";
import type { ColumnOf, RowWise, ValueOrColumn } from "./signatures.js";

/** Functions of text. */
export interface StringFunctions {
  /** The number of characters of a string, or of bytes of a binary value. */
  readonly length: RowWise<[value: ColumnOf<Text | Uint8Array>], number>;
  /** The parts between the matches of a regular expression: at most `limit`, if it is positive. */
  readonly split: RowWise<
    [text: ColumnOf<Text>, pattern: ValueOrColumn<Text>, limit?: number],
    string[]
  >;
}
