import type { Text } from "../columns/values.js";
import type { RowWise, ValueOrColumn } from "./signatures.js";
import type { TextColumn } from "./strings.js";

/** Functions of regular expressions. A pattern is a string in Java's syntax, not a `RegExp`. */
export interface RegexFunctions {
  /** Whether the pattern matches anywhere. */
  readonly rlike: RowWise<[text: TextColumn, pattern: ValueOrColumn<Text>], boolean>;
  /**
   * The text with every match replaced. In the replacement, `$1` is the first group.
   * @example f.regexpReplace(c.name, "(\\w+) (\\w+)", "$2, $1")
   */
  readonly regexpReplace: RowWise<
    [
      text: TextColumn,
      pattern: ValueOrColumn<Text>,
      replacement: ValueOrColumn<Text>,
      from?: number,
    ],
    string
  >;
  /** A group of the first match, or an empty string. The default is group 1, and 0 is the whole. */
  readonly regexpExtract: RowWise<
    [text: TextColumn, pattern: ValueOrColumn<Text>, group?: number],
    string
  >;
  /**
   * A group of every match. The default is group 1, and 0 is the whole.
   * @example f.regexpExtractAll(c.post, "#(\\w+)")
   */
  readonly regexpExtractAll: RowWise<
    [text: TextColumn, pattern: ValueOrColumn<Text>, group?: number],
    string[]
  >;
  /** How many times the pattern matches. */
  readonly regexpCount: RowWise<[text: TextColumn, pattern: ValueOrColumn<Text>], number>;
  /** The first match, or null if it is empty or there is none. */
  readonly regexpSubstr: RowWise<
    [text: TextColumn, pattern: ValueOrColumn<Text>],
    string,
    "sometimes"
  >;
  /** Where the first match starts, counting from 1, or 0. */
  readonly regexpInstr: RowWise<[text: TextColumn, pattern: ValueOrColumn<Text>], number>;
  /** The parts between the matches: at most `limit`, if it is positive. */
  readonly split: RowWise<
    [text: TextColumn, pattern: ValueOrColumn<Text>, limit?: number],
    string[]
  >;
}
