import { exp } from "../exp";
import { doubleOf } from "./rows";

export function addToMargins(from: usize, to: usize, margins: usize, step: f64): void {
  for (let at = from; at < to; at += 4) {
    const row = usize(load<u32>(at));
    store<f64>(margins + (row << 3), doubleOf(margins, row) + step);
  }
}

/*
 * These put the negative gradient of one of MLlib's losses in the place of each label. They take
 * two rows at a time, so both arrays need room for an even number.
 */

export function descendSquared(labels: usize, margins: usize, rows: i32): void {
  for (let at: usize = 0; at < usize(rows) << 3; at += 16) {
    const miss = f64x2.sub(v128.load(labels + at), v128.load(margins + at));
    v128.store(labels + at, f64x2.add(miss, miss));
  }
}

export function descendAbsolute(labels: usize, margins: usize, rows: i32): void {
  for (let at: usize = 0; at < usize(rows) << 3; at += 16) {
    const isOver = f64x2.lt(v128.load(labels + at), v128.load(margins + at));
    v128.store(labels + at, v128.bitselect(f64x2.splat(-1), f64x2.splat(1), isOver));
  }
}

/** Past this the gradient is as good as 0, and `exp` would soon overflow. */
const GREATEST_POWER: f64 = 700;

/** The labels are -1 and 1. */
export function descendLogistic(labels: usize, margins: usize, rows: i32): void {
  for (let at: usize = 0; at < usize(rows) << 3; at += 16) {
    const twice = f64x2.mul(v128.load(labels + at), f64x2.splat(2));
    const power = f64x2.mul(twice, v128.load(margins + at));
    const odds = exp(f64x2.pmin(power, f64x2.splat(GREATEST_POWER)));
    v128.store(labels + at, f64x2.div(f64x2.add(twice, twice), f64x2.add(f64x2.splat(1), odds)));
  }
}
