import type { Problem } from "../rows/problem.js";
import type { Receiver } from "./operands.js";
import type { Computed, Kind, Typed, Untyped, ValueOf } from "./typed.js";
import type { NullIn, Text } from "./values.js";

type NeedsText = "This method needs a string column.";

/** A string, or a column of them. */
type TextOperand =
  Text | Typed<Text | null> | Untyped | Problem<"Give a string or a string column.">;

type Tested<V, K extends Kind, O> = Computed<boolean | NullIn<V> | NullIn<ValueOf<O>>, K, O>;

/** The methods of a string column. */
export interface StringMethods {
  /**
   * Whether the text matches a SQL pattern, where `%` is any run of characters and `_` any one.
   * A backslash before either makes it plain.
   */
  like<V extends Text | null, K extends Kind, O extends TextOperand>(
    this: Receiver<NeedsText, V, K>,
    pattern: O,
  ): Tested<V, K, O>;

  /** Whether a Java regular expression matches anywhere in the text. */
  rlike<V extends Text | null, K extends Kind, O extends TextOperand>(
    this: Receiver<NeedsText, V, K>,
    pattern: O,
  ): Tested<V, K, O>;

  /** Whether the text starts with `prefix`. */
  startsWith<V extends Text | null, K extends Kind, O extends TextOperand>(
    this: Receiver<NeedsText, V, K>,
    prefix: O,
  ): Tested<V, K, O>;

  /** Whether the text ends with `suffix`. */
  endsWith<V extends Text | null, K extends Kind, O extends TextOperand>(
    this: Receiver<NeedsText, V, K>,
    suffix: O,
  ): Tested<V, K, O>;

  /** Whether the text contains `part`. */
  contains<V extends Text | null, K extends Kind, O extends TextOperand>(
    this: Receiver<NeedsText, V, K>,
    part: O,
  ): Tested<V, K, O>;
}
