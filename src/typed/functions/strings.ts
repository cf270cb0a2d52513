import type { Column } from "../columns/column.js";
import type { IfTyped, KindOf, ValueOf } from "../columns/typed.js";
import type { Alike, NullIn, Text } from "../columns/values.js";
import type { InOneColumn } from "../rows/merge.js";
import type { ColumnOf, Named, RowWise, ValueOrColumn } from "./signatures.js";

/** A column of strings. A string here names a column: for a constant, use `f.lit`. */
export type TextColumn = ColumnOf<Text>;
export type TextOrBytes = ColumnOf<Text | Uint8Array>;
/** A position or a length. */
export type Count = number | ColumnOf<number>;

type Sequence = ColumnOf<Text | Uint8Array | readonly unknown[]>;

/** A column of `V` that is computed from `Args`, and is null where one of `Strict` is. */
export type Result<Args, V, Strict = Args> = IfTyped<
  Named<Args>,
  Column<V | NullIn<ValueOf<Strict>>, KindOf<Args>>
>;

/** A column's values. Unlike `ValueOf`, a look-up is settled even if they are generic. */
type Held<Arg> = Arg["~value" & keyof Arg];

/** Only a string, even a generic one, has nothing in common with a number. */
type ByText<V, IfText, Otherwise> = [V & number] extends [never] ? IfText : Otherwise;

/** One of three types, by what `Arg` holds. */
type BySequence<Arg, Characters = string, Bytes = Uint8Array, Items = never> = ByText<
  Held<Arg>,
  Characters,
  Held<Arg> extends Uint8Array | null ? Bytes : Items
>;

type ElementOf<Arg> = ValueOf<Arg> extends readonly (infer Element)[] | null ? Element : never;

/** The columns that can be joined to `First`. */
type Continuation<First, Otherwise = TextOrBytes> = IfTyped<
  Named<First>,
  ColumnOf<BySequence<First, Text, Uint8Array, readonly (Alike<ElementOf<First>> | null)[]>>,
  Otherwise
>;

type Pad = <
  Value extends TextOrBytes,
  Length extends Count,
  Filler extends
    | Exclude<Continuation<Value>, string>
    | IfTyped<Named<Value>, BySequence<Value, Text>, Text | Uint8Array> = never,
>(
  value: Value,
  length: Length,
  filler?: Filler,
) => Result<Value | Length | Exclude<Filler, string>, BySequence<Value>>;

type Trim = RowWise<[text: TextColumn, characters?: ValueOrColumn<Text>], string>;
type Search = RowWise<[value: TextOrBytes, part: ValueOrColumn<Text | Uint8Array>], boolean>;
type Like = RowWise<[text: TextColumn, pattern: ValueOrColumn<Text>, escape?: string], boolean>;
type Mask = string | null;

/**
 * Functions of text. Positions count from 1. A plain string is a value where it is a pattern, a
 * delimiter or a part to find or put in. Elsewhere it names a column: for a constant, use `f.lit`.
 */
export interface StringFunctions {
  /** The number of characters of a string, or of bytes of a binary value. */
  readonly length: RowWise<[value: TextOrBytes], number>;
  /** The number of bytes of a binary value, or of a string as UTF-8. */
  readonly octetLength: RowWise<[value: TextOrBytes], number>;
  /** The number of bits of a binary value, or of a string as UTF-8. */
  readonly bitLength: RowWise<[value: TextOrBytes], number>;
  /** The fewest edits of one character between two strings, or -1 if that is over `threshold`. */
  readonly levenshtein: RowWise<[a: TextColumn, b: TextColumn, threshold?: number], number>;
  /** A code of four characters for how a word sounds in English. */
  readonly soundex: RowWise<[text: TextColumn], string>;

  /** Whether a value starts with another. */
  readonly startswith: Search;
  /** Whether a value ends with another. */
  readonly endswith: Search;
  /** Whether a value contains another. */
  readonly contains: Search;
  /** Whether the text matches a SQL pattern. */
  readonly like: Like;
  /** Whether the text matches a SQL pattern in any letter case. */
  readonly ilike: Like;
  /** Where `part` first stands in the text, or 0 if nowhere. */
  readonly instr: RowWise<[text: TextColumn, part: ValueOrColumn<Text>], number>;
  /** Where `part` first stands in the text from a position on, or 0 if nowhere. */
  readonly locate: RowWise<[part: ValueOrColumn<Text>, text: TextColumn, from?: number], number>;
  /** Where `item` stands in a list with commas, or 0 if nowhere. */
  readonly findInSet: RowWise<[item: TextColumn, list: TextColumn], number>;

  /** The characters or bytes from a position on. A negative one counts from the end. */
  readonly substring: <Value extends TextOrBytes, Bounds extends [position: Count, length?: Count]>(
    value: Value,
    ...bounds: Bounds
  ) => Result<Value | Bounds[number], BySequence<Value>>;
  /** The first characters or bytes. */
  readonly left: <Value extends TextOrBytes, Length extends Count>(
    value: Value,
    length: Length,
  ) => Result<Value | Length, BySequence<Value>>;
  /** The last characters. */
  readonly right: RowWise<[text: TextColumn, length: Count], string>;
  /** What stands before the nth delimiter, or after the nth from the end if `n` is negative. */
  readonly substringIndex: RowWise<
    [text: TextColumn, delimiter: ValueOrColumn<Text>, n: Count],
    string
  >;
  /**
   * The nth part between delimiters, from the end if `n` is negative. Empty if there are fewer.
   * @example f.splitPart(c.email, "@", 2)
   */
  readonly splitPart: RowWise<[text: TextColumn, delimiter: ValueOrColumn<Text>, n: Count], string>;
  /**
   * The text without spaces, or without any of `characters`, at both ends.
   * @example f.trim(c.code, "0")
   */
  readonly trim: Trim;
  /** The text without spaces, or without any of `characters`, at its start. */
  readonly ltrim: Trim;
  /** The text without spaces, or without any of `characters`, at its end. */
  readonly rtrim: Trim;
  /** The same as `trim`. */
  readonly btrim: Trim;

  /**
   * Strings, binary values or arrays, end to end. Null if any is.
   * @example f.concat(c.first, f.lit(" "), c.last)
   */
  readonly concat: <First extends Sequence, Rest extends Continuation<First, Sequence>[]>(
    first: First,
    ...rest: Rest
  ) => Result<
    First | Rest[number],
    BySequence<First, string, Uint8Array, InOneColumn<ElementOf<First | Rest[number]>>[]>
  >;
  /** Strings, and the strings of arrays, with a separator between them. Skips nulls. */
  readonly concatWs: <
    Separator extends ValueOrColumn<Text>,
    Values extends ColumnOf<Text | readonly (Text | null)[]>[],
  >(
    separator: Separator,
    ...values: Values
  ) => Result<Exclude<Separator, string> | Values[number], string, Separator>;
  /** The value, filled on the left or cut to a length. The filler is a space, or a zero byte. */
  readonly lpad: Pad;
  /** The value, filled on the right or cut to a length. The filler is a space, or a zero byte. */
  readonly rpad: Pad;
  /** The text, `times` times over. */
  readonly repeat: RowWise<[text: TextColumn, times: Count], string>;
  /** A string of so many spaces. */
  readonly space: RowWise<[length: Count], string>;
  /** The nth of the values. It is an error if there is none. */
  readonly elt: <N extends Count, First extends TextOrBytes, Rest extends Continuation<First>[]>(
    n: N,
    first: First,
    ...rest: Rest
  ) => Result<N | First | Rest[number], BySequence<First>>;

  /** The text in capitals. */
  readonly upper: RowWise<[text: TextColumn], string>;
  /** The text in small letters. */
  readonly lower: RowWise<[text: TextColumn], string>;
  /** The text with a capital at its start and after each space, and small letters elsewhere. */
  readonly initcap: RowWise<[text: TextColumn], string>;
  /** The characters or elements from last to first. Binary is read as text, as in Spark. */
  readonly reverse: <Value extends Sequence>(
    value: Value,
  ) => Result<Value, BySequence<Value, string, string, ElementOf<Value>[]>>;
  /**
   * The text with each occurrence of `part` replaced, by default with nothing.
   * @example f.replace(c.phone, "-", " ")
   */
  readonly replace: RowWise<
    [text: TextColumn, part: ValueOrColumn<Text>, replacement?: ValueOrColumn<Text>],
    string
  >;
  /** The text with each character of `from` replaced by the one at its place in `to`, or dropped. */
  readonly translate: RowWise<
    [text: TextColumn, from: ValueOrColumn<Text>, to: ValueOrColumn<Text>],
    string
  >;
  /** The value with `patch` written over it, in place of `length` characters or as many as it has. */
  readonly overlay: <
    Value extends TextOrBytes,
    Patch extends Continuation<Value>,
    Bounds extends [position: Count, length?: Count],
  >(
    value: Value,
    patch: Patch,
    ...bounds: Bounds
  ) => Result<Value | Patch | Bounds[number], BySequence<Value>>;
  /** The text with capitals as X, small letters as x and digits as n, or as given. Null keeps them. */
  readonly mask: <Value extends TextColumn>(
    text: Value,
    ...masks: [capital?: Mask, small?: Mask, digit?: Mask, other?: Mask]
  ) => Result<Value, string>;
}
