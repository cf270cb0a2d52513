import type { Matrix } from "ml-matrix";
import { type Solution, solveLasso } from "./elastic-net.js";
import { solveLeastSquares } from "./least-squares.js";
import type { Scatter } from "./streaming-qr.js";

/** The parameters that define a linear fit. */
export interface LinearObjective {
  readonly regParam: number;
  readonly elasticNetParam: number;
  readonly fitIntercept: boolean;
  readonly standardization: boolean;
  readonly maxIter: number;
  readonly tol: number;
}

export interface LinearFit {
  readonly coefficients: Float64Array;
  readonly intercept: number;
  readonly totalIterations: number;
  readonly converged: boolean;
}

/** The population standard deviation of each column. */
export const deviationsOf = ({ factor }: Scatter): number[] =>
  Array.from({ length: factor.columns }, (_, j) => factor.getColumnVector(j).norm());

/**
 * Minimises MLlib's objective. MLlib divides each feature, the label and `regParam` by population
 * standard deviations (`regParam` by the label's), and gives a constant feature no weight, with or
 * without an intercept.
 */
export function fitLinear(scatter: Scatter, objective: LinearObjective): LinearFit {
  const { means } = scatter;
  const label = means.length - 1;
  const deviations = deviationsOf(scatter);
  const deviation = (j: number): number => deviations[j] ?? 0;
  const labelMean = means[label] ?? 0;
  // With no intercept to absorb it, a constant label still has to be fitted.
  const labelScale = deviation(label) || (objective.fitIntercept ? 0 : Math.abs(labelMean));
  const varying = deviations.slice(0, label).flatMap((value, j) => (value > 0 ? [j] : []));

  const coefficients = new Float64Array(label);
  let solution: Solution = { x: [], iterations: 0, converged: true };
  if (labelScale > 0 && varying.length > 0) {
    // A row of means turns the factor of the covariance into that of the raw second moments.
    const rows = scatter.factor.clone();
    if (!objective.fitIntercept) rows.addRow(0, Array.from(means));
    solution = solveStandardised(
      rows.subMatrixColumn(varying).divRowVector(varying.map(deviation)),
      rows.getColumnVector(label).div(labelScale),
      varying.map((j) => (objective.standardization ? 1 : 1 / deviation(j))),
      { ...objective, regParam: objective.regParam / labelScale },
    );
    varying.forEach((j, i) => {
      coefficients[j] = ((solution.x[i] ?? 0) * labelScale) / deviation(j);
    });
  }
  const explained = coefficients.reduce((sum, value, j) => sum + value * (means[j] ?? 0), 0);
  return {
    coefficients,
    intercept: objective.fitIntercept ? labelMean - explained : 0,
    totalIterations: solution.iterations,
    converged: solution.converged,
  };
}

/** `units` turns each coefficient into the quantity that is penalised. */
function solveStandardised(
  design: Matrix,
  target: Matrix,
  units: number[],
  { regParam, elasticNetParam, maxIter, tol }: LinearObjective,
): Solution {
  const ridge = units.map((unit) => regParam * (1 - elasticNetParam) * unit * unit);
  if (regParam * elasticNetParam === 0) {
    const x = solveLeastSquares(design, target.getColumn(0), ridge);
    return { x, iterations: 0, converged: true };
  }
  const transposed = design.transpose();
  const gram = transposed.mmul(design);
  ridge.forEach((weight, j) => gram.set(j, j, gram.get(j, j) + weight));
  const moments = transposed.mmul(target).getColumn(0);
  const lasso = units.map((unit) => regParam * elasticNetParam * unit);
  return solveLasso({ gram, moments, lasso }, maxIter, tol);
}
