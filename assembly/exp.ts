import { plusProduct } from "./pairs";

/* Both functions take a pair of doubles, and are right to a few units in the last place. */

const LN2: f64 = 0.6931471805599453;
/** Two parts of it, of which the first has so few bits that its small multiples are exact. */
const LN2_HIGH: f64 = 0.693145751953125;
const LN2_LOW: f64 = 1.4286068203094173e-6;

/** Added to a small number, it leaves the nearest whole number, biased as an exponent, in the low bits. */
const TO_EXPONENT: f64 = 6755399441055744 + 1023;

/** The exponential of less is too small for a normal double, and counts as 0. */
const LEAST_POWER: f64 = -708;

/** One step of Horner's rule. */
function then(higher: v128, x: v128, coefficient: f64): v128 {
  return plusProduct(f64x2.splat(coefficient), higher, x);
}

/** `e` to a power of at most 709, as `2^n e^r`. Taylor's series is quick, since `|r| ≤ ln 2 / 2`. */
export function exp(power: v128): v128 {
  const exponent = then(power, f64x2.splat(1 / LN2), TO_EXPONENT);
  const n = f64x2.sub(exponent, f64x2.splat(TO_EXPONENT));
  const r = plusProduct(plusProduct(power, n, f64x2.splat(-LN2_HIGH)), n, f64x2.splat(-LN2_LOW));
  const square = f64x2.mul(r, r);
  let even = then(f64x2.splat(1.0 / 479001600), square, 1.0 / 3628800);
  even = then(then(even, square, 1.0 / 40320), square, 1.0 / 720);
  even = then(then(even, square, 1.0 / 24), square, 1.0 / 2);
  let odd = then(f64x2.splat(1.0 / 6227020800), square, 1.0 / 39916800);
  odd = then(then(odd, square, 1.0 / 362880), square, 1.0 / 5040);
  odd = then(then(odd, square, 1.0 / 120), square, 1.0 / 6);
  const rest = plusProduct(r, square, plusProduct(even, odd, r));
  const result = f64x2.mul(f64x2.add(f64x2.splat(1), rest), i64x2.shl(exponent, 52));
  return v128.andnot(result, f64x2.lt(power, f64x2.splat(LEAST_POWER)));
}

/** `ln(1 + x)` for `x ≥ 0`, as `n ln 2 + 2 atanh s`. The series is quick, since `|s| < 0.18`. */
export function log1p(x: v128): v128 {
  const one = f64x2.splat(1);
  const exponent = i64x2.shr_u(f64x2.mul(f64x2.add(one, x), f64x2.splat(Math.SQRT2)), 52);
  const whole = v128.or(exponent, f64x2.splat(TO_EXPONENT - 1023));
  const n = f64x2.sub(whole, f64x2.splat(TO_EXPONENT));
  const scale = i64x2.shl(i64x2.sub(i64x2.splat(2 * 1023), exponent), 52);
  // This is `(1 + x) / 2^n - 1`, with all the digits of a small `x`.
  const fraction = plusProduct(f64x2.sub(scale, one), x, scale);
  const twice = f64x2.div(fraction, then(fraction, f64x2.splat(0.5), 1));
  const square = f64x2.mul(f64x2.mul(twice, twice), f64x2.splat(0.25));
  const fourth = f64x2.mul(square, square);
  let even = then(f64x2.splat(1.0 / 17), fourth, 1.0 / 13);
  even = then(then(then(even, fourth, 1.0 / 9), fourth, 1.0 / 5), fourth, 1);
  let odd = then(f64x2.splat(1.0 / 19), fourth, 1.0 / 15);
  odd = then(then(then(odd, fourth, 1.0 / 11), fourth, 1.0 / 7), fourth, 1.0 / 3);
  return plusProduct(f64x2.mul(n, f64x2.splat(LN2)), twice, plusProduct(even, odd, square));
}
