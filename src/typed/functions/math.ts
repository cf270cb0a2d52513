import type { Column } from "../columns/column.js";
import type { ByTemporal, Interval } from "../columns/date-arithmetic.js";
import type { Arithmetic, KeepsExact } from "../columns/operands.js";
import type { IfTyped, KindOf, Typed, ValueOf } from "../columns/typed.js";
import type { ByNumeric, Decimal, NullIn, Numeric } from "../columns/values.js";
import type { ColumnOf, Named, RowWise } from "./signatures.js";

/** A parameter that takes a column of any numbers, or a plain number. */
type NumberInput = ColumnOf<Numeric> | number;

type OfNumber = RowWise<[value: ColumnOf<Numeric>], number>;
type Logarithm = RowWise<[value: ColumnOf<Numeric>], number, "sometimes">;

/** The numbers of the same type as those of a column. */
export type SameNumbers<Arg> = ByNumeric<ValueOf<Arg>, number, bigint, Decimal>;

/** The column of `V` that is computed from `Args`, and is null where one of them is. */
export type From<Args, V> = IfTyped<Named<Args>, Column<V | NullIn<ValueOf<Args>>, KindOf<Args>>>;

type KeepsType<Options extends unknown[] = []> = <Arg extends ColumnOf<Numeric>>(
  value: Arg,
  ...options: Options
) => From<Arg, SameNumbers<Arg>>;

/** With a scale the result is a decimal, and NaN has none. */
type Directed = <Arg extends ColumnOf<Numeric>, Scale extends [] | [scale: number]>(
  value: Arg,
  ...scale: Scale
) => From<
  Arg,
  Scale extends [] ? SameNumbers<Arg> : Decimal | ByNumeric<ValueOf<Arg>, null, never, never>
>;

type OneType = "Both numbers must be of one type: number, bigint or decimal. Cast one side.";

/** The values that decide what may stand beside `Arg`. Beside an untyped column, any number may. */
type Deciding<Arg> = Arg extends Typed<infer V> ? V : number;

type SecondNumber<First> = Arithmetic<OneType, Deciding<First>> | string;

/** A function of two numbers of one type. `OfBigints` is its result for two bigints. */
type OfTwo<Nulls, OfBigints = bigint> = <
  First extends ColumnOf<Numeric>,
  const Second extends SecondNumber<First>,
>(
  first: First,
  second: KeepsExact<Deciding<First>, Second>,
) => From<First | Second, ByNumeric<ValueOf<First>, number, OfBigints, Decimal> | Nulls>;

/** Functions of numbers. */
export interface MathFunctions {
  /** Whether the value is NaN. False for null. */
  readonly isnan: RowWise<[value: ColumnOf<number>], boolean, "never">;
  /** The first number, or the second where the first is NaN. */
  readonly nanvl: RowWise<[value: ColumnOf<number>, fallback: ColumnOf<number> | number], number>;
  /** The number without its sign. */
  readonly abs: <Arg extends ColumnOf<Numeric | Interval>>(
    value: Arg,
  ) => From<Arg, ByTemporal<ValueOf<Arg>, SameNumbers<Arg>, ValueOf<Arg> & {}>>;
  /** -1, 0 or 1, by the sign. */
  readonly signum: OfNumber;
  /** Rounded to `scale` decimal places, by default 0. Halves go away from zero. */
  readonly round: KeepsType<[scale?: number]>;
  /** Rounded to `scale` decimal places, by default 0. Halves go to the even neighbour. */
  readonly bround: KeepsType<[scale?: number]>;
  /** Rounded down to a whole number or, as a decimal, to `scale` decimal places. */
  readonly floor: Directed;
  /** Rounded up to a whole number or, as a decimal, to `scale` decimal places. */
  readonly ceil: Directed;
  /** The nearest whole number, as a double. Halves go to the even neighbour. */
  readonly rint: OfNumber;

  /** The remainder, which is not negative if the divisor is positive. */
  readonly pmod: OfTwo<never>;
  /** The sum, or null if it overflows. */
  readonly tryAdd: OfTwo<null>;
  /** The difference, or null if it overflows. */
  readonly trySubtract: OfTwo<null>;
  /** The product, or null if it overflows. */
  readonly tryMultiply: OfTwo<null>;
  /** The quotient, or null if the divisor is zero. */
  readonly tryDivide: OfTwo<null, number>;
  /** The remainder, or null if the divisor is zero. */
  readonly tryMod: OfTwo<null>;

  /** The number π. */
  readonly pi: () => Column<number, never>;
  /** Euler's number. */
  readonly e: () => Column<number, never>;
  /** The square root, or NaN for a negative number. */
  readonly sqrt: OfNumber;
  /** The cube root. */
  readonly cbrt: OfNumber;
  /** A number to a power. */
  readonly pow: RowWise<[base: NumberInput, exponent: NumberInput], number>;
  /** `sqrt(x² + y²)`, with no overflow on the way. */
  readonly hypot: RowWise<[x: NumberInput, y: NumberInput], number>;
  /** Euler's number to this power. */
  readonly exp: OfNumber;
  /** `exp(x) - 1`, accurate near zero. */
  readonly expm1: OfNumber;
  /** The natural logarithm, or null unless the number is positive. */
  readonly ln: Logarithm;
  /** `log(x)` is the natural logarithm, and `log(base, x)` another. Null unless they are positive. */
  readonly log: RowWise<[baseOrValue: NumberInput, value?: NumberInput], number, "sometimes">;
  /** The logarithm to base 10, or null unless the number is positive. */
  readonly log10: Logarithm;
  /** The logarithm to base 2, or null unless the number is positive. */
  readonly log2: Logarithm;
  /** `ln(1 + x)`, accurate near zero, or null unless `x` is above -1. */
  readonly log1p: Logarithm;
  /** The factorial of a whole number from 0 to 20, and null for any other. */
  readonly factorial: RowWise<[value: ColumnOf<number | bigint>], number, "sometimes">;
  /** Which of `count` equal buckets holds the value, from 1: 0 before them, `count + 1` after. */
  readonly widthBucket: RowWise<
    [value: ColumnOf<Numeric>, start: NumberInput, end: NumberInput, count: NumberInput],
    number,
    "sometimes"
  >;

  /** The sine of an angle in radians. */
  readonly sin: OfNumber;
  /** The cosine of an angle in radians. */
  readonly cos: OfNumber;
  /** The tangent of an angle in radians. */
  readonly tan: OfNumber;
  /** The cotangent of an angle in radians. */
  readonly cot: OfNumber;
  /** The secant of an angle in radians. */
  readonly sec: OfNumber;
  /** The cosecant of an angle in radians. */
  readonly csc: OfNumber;
  /** The angle in radians that has this sine, or NaN outside [-1, 1]. */
  readonly asin: OfNumber;
  /** The angle in radians that has this cosine, or NaN outside [-1, 1]. */
  readonly acos: OfNumber;
  /** The angle in radians that has this tangent. */
  readonly atan: OfNumber;
  /** The angle in radians of a point. */
  readonly atan2: RowWise<[y: NumberInput, x: NumberInput], number>;
  /** An angle in radians, in degrees. */
  readonly degrees: OfNumber;
  /** An angle in degrees, in radians. */
  readonly radians: OfNumber;
  /** The hyperbolic sine. */
  readonly sinh: OfNumber;
  /** The hyperbolic cosine. */
  readonly cosh: OfNumber;
  /** The hyperbolic tangent. */
  readonly tanh: OfNumber;
  /** The inverse hyperbolic sine. */
  readonly asinh: OfNumber;
  /** The inverse hyperbolic cosine, or NaN below 1. */
  readonly acosh: OfNumber;
  /** The inverse hyperbolic tangent, or NaN outside [-1, 1]. */
  readonly atanh: OfNumber;
}
