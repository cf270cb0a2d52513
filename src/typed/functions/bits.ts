import type { ValueOf } from "../columns/typed.js";
import type { ByNumeric } from "../columns/values.js";
import type { From } from "./math.js";
import type { ColumnOf, RowWise } from "./signatures.js";

type Bits = ColumnOf<number | bigint>;
type Position = ColumnOf<number> | number;

/** A bigint if any of `Args` holds bigints, and otherwise a number. */
type Whole<Args> = ByNumeric<ValueOf<Args>, number, bigint, never>;

type Bitwise = <First extends Bits, Second extends Bits | number | bigint>(
  first: First,
  second: Second,
) => From<First | Second, Whole<First | Second>>;

type Shift = <Arg extends Bits, Distance extends Position>(
  value: Arg,
  distance: Distance,
) => From<Arg | Distance, Whole<Arg>>;

/** Functions of the bits of whole numbers. A number with a fraction loses it first. */
export interface BitFunctions {
  /** The bits that are set in both. */
  readonly bitwiseAnd: Bitwise;
  /** The bits that are set in either. */
  readonly bitwiseOr: Bitwise;
  /** The bits that are set in just one. */
  readonly bitwiseXor: Bitwise;
  /** Every bit flipped. */
  readonly bitwiseNot: <Arg extends Bits>(value: Arg) => From<Arg, Whole<Arg>>;
  /** The bits moved left, within 64 bits for a long or a bigint, and otherwise within 32. */
  readonly shiftleft: Shift;
  /** The bits moved right, keeping the sign. */
  readonly shiftright: Shift;
  /** The bits moved right, with zeros coming in. */
  readonly shiftrightunsigned: Shift;
  /** The number of bits that are set, out of 64. */
  readonly bitCount: RowWise<[value: ColumnOf<number | bigint | boolean>], number>;
  /** The bit at a position, where the lowest is at 0. */
  readonly bitGet: RowWise<[value: Bits, position: Position], number>;
  /** The binary digits, in two's complement of 64 bits. */
  readonly bin: RowWise<[value: Bits], string>;
}
