import { shared } from "../../engine/workers/kernel.js";

/** How many past steps shape the next. */
const MEMORY = 10;

/** The arrays of a search, each as long as its point. */
export const SEARCH_ARRAYS = 2 * MEMORY + 7;

/** The share of the promised fall that a step must achieve. */
const SUFFICIENT_FALL = 1e-4;

/** A change in the objective of less than this share may be rounding. */
const VALUE_NOISE = 1e-9;

/** No tolerance can ask for a slope below this. */
const SLOPE_NOISE = 1e-13;

const MOST_RETREATS = 30;

/** One past step, the change in the gradient along it, and their product. */
interface Pair {
  readonly step: Float64Array;
  readonly change: Float64Array;
  curvature: number;
}

/**
 * A search for the minimum of `f(x) + Σ lasso[i] |x[i]|`, where `f` is smooth and convex: L-BFGS,
 * kept within one orthant at each step where there is a lasso (OWL-QN). The caller computes `f` at
 * `trial` and calls `advance`, until there is an `outcome`. Its arrays are shared, so any thread
 * can take a turn.
 */
export interface Search {
  readonly maxIter: number;
  /** It has converged when no coordinate's slope is steeper than this. */
  readonly tol: number;
  readonly lasso: Float64Array;
  /** The best point so far. */
  readonly point: Float64Array;
  readonly gradient: Float64Array;
  /** The gradient with the lasso's share, which is 0 where the lasso holds a coordinate at 0. */
  readonly slopes: Float64Array;
  readonly direction: Float64Array;
  readonly trial: Float64Array;
  readonly trialGradient: Float64Array;
  /** Newest first. Only the first `remembered` are in use. */
  readonly pairs: Pair[];
  remembered: number;
  stride: number;
  retreats: number;
  /** Whether `trial` is another search's result, and so no step along `direction`. */
  isLeap: boolean;
  /** The objective at `point`. */
  value: number;
  /** It is -1 until the starting point has its value. */
  iterations: number;
  outcome: "converged" | "stopped" | undefined;
}

/** A search from the origin. Write to `trial` to start elsewhere, and to `lasso` to have one. */
export function startSearch(size: number, maxIter: number, tol: number): Search {
  const array = (): Float64Array => shared(Float64Array, size);
  return {
    maxIter,
    tol: Math.max(tol, SLOPE_NOISE),
    lasso: array(),
    point: array(),
    gradient: array(),
    slopes: array(),
    direction: array(),
    trial: array(),
    trialGradient: array(),
    pairs: Array.from({ length: MEMORY }, () => ({ step: array(), change: array(), curvature: 0 })),
    remembered: 0,
    stride: 0,
    retreats: 0,
    isLeap: false,
    value: Infinity,
    iterations: -1,
    outcome: undefined,
  };
}

/** Takes `f` at `trial`, whose gradient is in `trialGradient`, and sets the next trial. */
export function advance(search: Search, smoothValue: number): void {
  const { lasso, point, slopes, trial, trialGradient } = search;
  let [value, before, after] = [smoothValue, 0, 0];
  for (let i = 0; i < trial.length; i++) {
    const [from, to, penalty] = [point[i] ?? 0, trial[i] ?? 0, lasso[i] ?? 0];
    value += penalty * Math.abs(to);
    before += (slopes[i] ?? 0) * (to - from);
    after += ((trialGradient[i] ?? 0) + penalty * Math.sign(to || from)) * (to - from);
  }
  const rise = value - search.value;
  // Near the optimum the values differ only by rounding, but the slopes still tell a good step.
  const isLevel = Math.abs(rise) <= VALUE_NOISE * value && after <= -0.8 * before;
  if (search.iterations < 0 || (before < 0 && (rise <= SUFFICIENT_FALL * before || isLevel))) {
    accept(search, value);
  } else if (!search.isLeap && ++search.retreats <= MOST_RETREATS) {
    const toVertex = -before / (2 * (rise - before));
    search.stride *= toVertex > 0.1 ? Math.min(toVertex, 0.5) : 0.1;
  } else if (search.remembered > 0) {
    search.remembered = 0;
    aim(search);
  } else {
    search.outcome = "stopped";
  }
  search.isLeap = false;
  if (search.outcome === undefined) propose(search);
}

/**
 * Has a search try next where another ended, whose function was much like its own, and go on with
 * the curvature that the other met. If that point is no better, it goes on as it would have.
 */
export function follow(search: Search, guide: Search): void {
  if (guide.remembered === 0) return;
  search.trial.set(guide.point);
  search.pairs.splice(0, MEMORY, ...guide.pairs);
  search.remembered = guide.remembered;
  search.isLeap = true;
}

function accept(search: Search, value: number): void {
  const { lasso, point, gradient, slopes } = search;
  // The mean curvature along a leap says little of where it lands.
  if (search.iterations++ >= 0 && !search.isLeap) remember(search);
  point.set(search.trial);
  gradient.set(search.trialGradient);
  search.value = value;
  let steepest = 0;
  for (let i = 0; i < point.length; i++) {
    const [x, smooth, penalty] = [point[i] ?? 0, gradient[i] ?? 0, lasso[i] ?? 0];
    const slope =
      x === 0
        ? Math.sign(smooth) * Math.max(0, Math.abs(smooth) - penalty)
        : smooth + Math.sign(x) * penalty;
    slopes[i] = slope;
    steepest = Math.max(steepest, Math.abs(slope));
  }
  if (steepest <= search.tol) search.outcome = "converged";
  else if (search.iterations >= search.maxIter) search.outcome = "stopped";
  else aim(search);
}

function remember(search: Search): void {
  const { lasso, point, gradient, trial, trialGradient, pairs } = search;
  const pair = pairs.pop();
  if (pair === undefined) return;
  for (let i = 0; i < point.length; i++) {
    pair.step[i] = (trial[i] ?? 0) - (point[i] ?? 0);
    // Leaving out what the lasso holds at 0 gives the curvature among the free coordinates.
    const isHeld = trial[i] === 0 && point[i] === 0 && lasso[i] !== 0;
    pair.change[i] = isHeld ? 0 : (trialGradient[i] ?? 0) - (gradient[i] ?? 0);
  }
  pair.curvature = dot(pair.step, pair.change);
  pairs.unshift(pair);
  search.remembered = pair.curvature > 0 ? Math.min(search.remembered + 1, MEMORY) : 0;
}

/** Turns the slopes by the inverse of the curvature that the remembered steps have met. */
function aim(search: Search): void {
  const { direction, slopes } = search;
  const pairs = search.pairs.slice(0, search.remembered);
  direction.fill(0);
  addMultiple(direction, -1, slopes);
  const shares = pairs.map(({ step, change, curvature }) => {
    const share = dot(step, direction) / curvature;
    addMultiple(direction, -share, change);
    return share;
  });
  const [newest] = pairs;
  const scale = newest
    ? newest.curvature / dot(newest.change, newest.change)
    : Math.min(1, 1 / Math.sqrt(dot(slopes, slopes)));
  for (let i = 0; i < direction.length; i++) direction[i] = scale * (direction[i] ?? 0);
  for (const [age, { step, change, curvature }] of [...pairs.entries()].reverse()) {
    addMultiple(direction, (shares[age] ?? 0) - dot(change, direction) / curvature, step);
  }
  [search.stride, search.retreats] = [1, 0];
}

/** A penalised coordinate stops at 0, and leaves 0 only downhill. */
function propose({ lasso, point, slopes, direction, trial, stride }: Search): void {
  for (let i = 0; i < point.length; i++) {
    const from = point[i] ?? 0;
    const to = from + stride * (direction[i] ?? 0);
    const side = Math.sign(from || -(slopes[i] ?? 0));
    trial[i] = lasso[i] === 0 || Math.sign(to) === side ? to : 0;
  }
}

function dot(left: Float64Array, right: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < left.length; i++) sum += (left[i] ?? 0) * (right[i] ?? 0);
  return sum;
}

function addMultiple(to: Float64Array, times: number, from: Float64Array): void {
  for (let i = 0; i < to.length; i++) to[i] = (to[i] ?? 0) + times * (from[i] ?? 0);
}
