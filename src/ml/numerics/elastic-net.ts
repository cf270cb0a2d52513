import { CholeskyDecomposition, Matrix } from "ml-matrix";

/** Minimise `½ xᵀ gram x - momentsᵀ x + Σ lasso[j] |x[j]|`. Any ridge is part of `gram`. */
export interface LassoProblem {
  readonly gram: Matrix;
  readonly moments: readonly number[];
  readonly lasso: readonly number[];
}

export interface Solution {
  readonly x: number[];
  readonly iterations: number;
  readonly converged: boolean;
}

/** Sweeps are cheap beside a factorisation, but crawl once the features are correlated. */
const MOST_SWEEPS = 30;

/** The share of a slope's terms that rounding may account for. */
const ROUNDING = 1e-14;

/** Keeps a singular system solvable, at a cost that the next iteration makes good. */
const DAMPING = 1e-14;

/**
 * Each iteration lets coordinate descent choose which coefficients are not zero, and then solves
 * for those exactly. It has converged when no coefficient's optimality condition is off by more
 * than `tol` times its penalty.
 */
export function solveLasso(problem: LassoProblem, maxIter: number, tol: number): Solution {
  const x = problem.moments.map(() => 0);
  for (let iterations = 0; ; iterations++) {
    const converged = x.every((_, j) => isOptimal(problem, x, j, tol));
    if (converged || iterations >= maxIter) return { x, iterations, converged };
    for (let sweeps = 0; sweeps < MOST_SWEEPS; sweeps++) if (!sweep(problem, x)) break;
    // Each step that stops short leaves one coefficient fewer, so this ends.
    while (!stepToOptimum(problem, x));
  }
}

/** How fast the smooth part falls as `x[j]` grows, and the rounding error in that. */
function slopeOf(problem: LassoProblem, x: number[], j: number): { slope: number; noise: number } {
  let slope = problem.moments[j] ?? 0;
  let magnitude = Math.abs(slope);
  for (let k = 0; k < x.length; k++) {
    const term = problem.gram.get(j, k) * (x[k] ?? 0);
    slope -= term;
    magnitude += Math.abs(term);
  }
  return { slope, noise: ROUNDING * magnitude };
}

function isOptimal(problem: LassoProblem, x: number[], j: number, tol: number): boolean {
  const { slope, noise } = slopeOf(problem, x, j);
  const [sign, penalty] = [Math.sign(x[j] ?? 0), problem.lasso[j] ?? 0];
  const excess = sign === 0 ? Math.abs(slope) - penalty : Math.abs(slope - sign * penalty);
  return excess <= tol * penalty + noise;
}

/** Minimises along each coordinate in turn, and tells whether any sign changed. */
function sweep(problem: LassoProblem, x: number[]): boolean {
  let changed = false;
  for (const [j, before] of x.entries()) {
    const { slope, noise } = slopeOf(problem, x, j);
    const curvature = problem.gram.get(j, j);
    const pull = slope + curvature * before;
    const excess = Math.abs(pull) - (problem.lasso[j] ?? 0);
    const after = excess > noise ? (Math.sign(pull) * excess) / curvature : 0;
    changed ||= Math.sign(after) !== Math.sign(before);
    x[j] = after;
  }
  return changed;
}

/**
 * With the signs fixed, the problem is a linear system. Moves towards its solution, but no further
 * than where the first coefficient reaches zero, and tells whether it arrived.
 */
function stepToOptimum(problem: LassoProblem, x: number[]): boolean {
  const active = x.flatMap((value, j) => (value === 0 ? [] : [j]));
  if (active.length === 0) return true;
  const slopes = active.map(
    (j) => slopeOf(problem, x, j).slope - Math.sign(x[j] ?? 0) * (problem.lasso[j] ?? 0),
  );
  const steps = solveDamped(problem.gram.selection(active, active), slopes);
  const reaches = active.map((j, i) => {
    const reach = -(x[j] ?? 0) / (steps[i] ?? 0);
    return reach > 0 ? reach : Infinity;
  });
  const share = Math.min(1, ...reaches);
  active.forEach((j, i) => {
    x[j] = reaches[i] === share ? 0 : (x[j] ?? 0) + share * (steps[i] ?? 0);
  });
  return share === 1;
}

function solveDamped(gram: Matrix, right: number[]): number[] {
  const diagonal = gram.diag();
  for (let damping = DAMPING; damping < 1; damping *= 100) {
    diagonal.forEach((value, j) => gram.set(j, j, value * (1 + damping)));
    const cholesky = new CholeskyDecomposition(gram);
    if (cholesky.isPositiveDefinite()) {
      return cholesky.solve(Matrix.columnVector(right)).getColumn(0);
    }
  }
  return right.map(() => 0);
}
