import * as Effect from "effect/Effect";
import type { Scope } from "effect/Scope";
import type { MllibEstimator } from "../../engine/backend/mllib.js";
import type { TypedsetError } from "../../engine/errors/errors.js";
import { call, column, type Expression, literal } from "../../engine/plan/expression.js";
import { types } from "../../engine/types/data-type.js";
import { clusterMoments } from "../feature/cluster-moments.js";
import { requireFinite } from "../input/refusals.js";
import { surveyFeatures } from "../input/survey-features.js";
import { elementOf } from "../input/training-vector.js";
import type { LinearFit } from "../numerics/linear-fit.js";
import type { StageTable } from "../stage/stage-table.js";
import { requireMeasurablePenalty, requireSolvableWidth } from "./linear-limits.js";
import type { LinearRegressionParams } from "./linear-regression-options.js";

/**
 * A feature is centred if its mean is over this many standard deviations from 0. Such a feature is
 * nearly never 0, so sparse vectors stay sparse.
 */
const FAR_FROM_ZERO = 3;

const MOST_ITERATIONS = 2 ** 31 - 1;

/** What MLlib may spend on collinear features, where it gives up solving directly. */
const FALLBACK_ITERATIONS = 10_000;

const minus = (value: Expression, offset: number): Expression =>
  offset === 0 ? value : call("-", value, literal(offset, types.double));

/**
 * Has MLlib fit the line. Its solver sums raw products, which loses the digits of any column that
 * is far from 0, and a constant feature sends it to a rougher method. So it is given a problem
 * with the same optimum: such columns centred, and constant features left out.
 */
export const solveOnCluster = Effect.fnUntraced(function* (
  table: StageTable,
  params: LinearRegressionParams,
): Effect.fn.Return<LinearFit, TypedsetError, Scope> {
  const { featuresCol, labelCol, fitIntercept } = params;
  const survey = yield* surveyFeatures(table, params, (found) =>
    requireSolvableWidth(table, featuresCol, found),
  );
  const { width, label, unpacked } = survey;
  const moments = yield* clusterMoments(table, survey);
  yield* requireFinite(table, [...moments.std, label.std]);
  yield* requireMeasurablePenalty(table, params, label);

  const labelOffset = fitIntercept ? label.mean : 0;
  const varying = Array.from(moments.std).flatMap((std, index) => {
    const mean = moments.mean[index] ?? 0;
    const offset = fitIntercept && Math.abs(mean) > FAR_FROM_ZERO * std ? mean : 0;
    return std > 0 ? [{ index, offset }] : [];
  });
  const coefficients = new Float64Array(width);
  if (varying.length === 0 || (label.std === 0 && label.mean === labelOffset)) {
    return { coefficients, intercept: labelOffset, totalIterations: 0, converged: true };
  }

  const given = column("features");
  const elements = varying.map(({ index, offset }) => minus(elementOf(given, index), offset));
  const isReady =
    !unpacked && varying.length === width && varying.every(({ offset }) => offset === 0);
  const { estimator, maxIter } = estimatorFor(params);
  const model = yield* table
    .select({ features: table.vector(featuresCol), label: table.number(labelCol) })
    .select({
      features: isReady ? given : call(unpacked ? "dense_vector" : "vector_assemble", ...elements),
      label: minus(column("label"), labelOffset),
    })
    .fitWithMllib(estimator);

  const fitted = yield* model.vector("coefficients");
  const totalIterations = yield* model.number("summary", "totalIterations");
  let intercept = labelOffset + (yield* model.number("intercept"));
  varying.forEach(({ index, offset }, i) => {
    const coefficient = fitted[i] ?? NaN;
    coefficients[index] = coefficient;
    intercept -= coefficient * offset;
  });
  // A squared mean can overflow where the variance does not.
  yield* requireFinite(table, [...coefficients, intercept]);
  return { coefficients, intercept, totalIterations, converged: totalIterations < maxIter };
}, Effect.scoped);

function estimatorFor(params: LinearRegressionParams): {
  estimator: MllibEstimator;
  maxIter: number;
} {
  const { regParam, elasticNetParam, fitIntercept, standardization } = params;
  const isDirect = regParam * elasticNetParam === 0;
  const maxIter = isDirect ? FALLBACK_ITERATIONS : Math.min(params.maxIter, MOST_ITERATIONS);
  // MLlib's tolerance is on the objective, whose error is the square of the coefficients'.
  const tol = isDirect ? 0 : Math.min(params.tol, params.tol ** 2);
  const objective = { regParam, elasticNetParam, fitIntercept, standardization };
  return {
    maxIter,
    estimator: {
      name: "regression.LinearRegression",
      params: { ...objective, solver: "normal", maxIter: { int: maxIter }, tol },
    },
  };
}
