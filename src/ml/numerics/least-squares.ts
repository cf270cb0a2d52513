import { Matrix, QrDecomposition, SingularValueDecomposition } from "ml-matrix";

/** A column that adds less than this to those before it may be collinear with them. */
const SUSPECT_PIVOT = 1e-6;

/** A direction this much weaker than the strongest is rounding error. */
const RANK_CUTOFF = 1e-11;

/**
 * Minimises `|design x - target|² + Σ ridge[j] x[j]²`, for a design that has at least as many
 * rows as columns. Where columns are collinear, it gives the shortest of the solutions.
 */
export function solveLeastSquares(design: Matrix, target: number[], ridge: number[]): number[] {
  const penalties = ridge.some((weight) => weight > 0) ? ridge : [];
  const left = Matrix.zeros(design.rows + penalties.length, design.columns);
  left.setSubMatrix(design, 0, 0);
  penalties.forEach((weight, j) => left.set(design.rows + j, j, Math.sqrt(weight)));
  const right = Matrix.columnVector([...target, ...penalties.map(() => 0)]);

  const qr = new QrDecomposition(left);
  const pivots = qr.upperTriangularMatrix.diag();
  const independent = pivots.every(
    (pivot, j) => Math.abs(pivot) > SUSPECT_PIVOT * left.getColumnVector(j).norm(),
  );
  return (independent ? qr.solve(right) : shortestSolution(left, right)).getColumn(0);
}

function shortestSolution(left: Matrix, right: Matrix): Matrix {
  const svd = new SingularValueDecomposition(left);
  const cutoff = RANK_CUTOFF * svd.norm2;
  const inverses = svd.diagonal.map((value) => (value > cutoff ? 1 / value : 0));
  const rotated = svd.leftSingularVectors.transpose().mmul(right);
  return svd.rightSingularVectors.mmul(rotated.mulColumnVector(inverses));
}
