import * as Effect from "effect/Effect";
import type { Scope } from "effect/Scope";
import type { TypedsetError } from "../../engine/errors/errors.js";
import type { Cell } from "../evaluation/confusion.js";
import { releaseBlocks } from "../input/block-memory.js";
import { requireFinite } from "../input/refusals.js";
import { surveyFeatures } from "../input/survey-features.js";
import type { Loss } from "../numerics/linear-loss.js";
import { descend, type Descent, holdRows } from "../regression/linear-descent.js";
import type { StageTable } from "../stage/stage-table.js";
import { confusionKernel, mergeCells } from "./held-confusion.js";
import {
  binomialCutoff,
  isMultinomial,
  type LogisticRegressionParams,
} from "./logistic-regression-options.js";

/** One line for a binomial model, and else one for each class. */
export interface LogisticLines {
  /** Line after line. */
  readonly coefficients: Float64Array;
  readonly intercepts: Float64Array;
}

export interface LogisticFit extends LogisticLines, Omit<Descent, "coefficients"> {
  /** How the training rows are classed, if the fit could tell from those that it held. */
  readonly cells?: readonly Cell[];
}

export const fitLogisticEmbedded = Effect.fnUntraced(function* (
  table: StageTable,
  params: LogisticRegressionParams,
  classes: number,
): Effect.fn.Return<LogisticFit, TypedsetError> {
  const rows = yield* holdRows(table, params, classes);
  const { classWeights, sampleFactor, weight } = rows.moments;
  const loss: Loss = isMultinomial(params, classes)
    ? { kind: "softmax", classes }
    : { kind: "logistic" };
  // The start is the best fit with no features. A class that has no rows starts far down.
  const logs = classWeights.map((share) => Math.log(share / weight || Number.EPSILON));
  const start = loss.kind === "softmax" ? logs : Float64Array.of((logs[1] ?? 0) - (logs[0] ?? 0));
  const problem = { ...params, loss, deviationFactor: sampleFactor, intercepts: start };
  const { coefficients: byFeature, ...progress } = yield* descend(table, rows, problem);

  const [{ width }, lines] = [rows, start.length];
  const coefficients = new Float64Array(width * lines);
  for (let j = 0; j < width; j++) {
    for (let k = 0; k < lines; k++) coefficients[k * width + j] = byFeature[j * lines + k] ?? 0;
  }
  // Adding one number to every score changes nothing, so MLlib picks scores that add up to 0.
  // Coefficients start so and stay so, unless a lasso chooses otherwise.
  const found = byFeature.subarray(width * lines);
  const mean = lines === 1 ? 0 : found.reduce((sum, value) => sum + value) / lines;
  const intercepts = Float64Array.from(found, (value) => value - mean);
  const fit = { ...progress, coefficients, intercepts };
  // Such thresholds compare probabilities, which only the model's own query rounds as it does.
  const isCounted = lines === 1 || params.thresholds === undefined;

  const verdicts = {
    coefficients: byFeature.fill(0, width * lines),
    intercepts,
    cutoff: binomialCutoff(params),
  };
  const tasks = isCounted ? rows.lanes.map((blocks) => ({ ...verdicts, blocks })) : [];
  const parts = yield* table.workers.map(confusionKernel, tasks, (rows.stored + rows.rows) * lines);
  releaseBlocks(table.workers, rows.blocks);
  return isCounted ? { ...fit, cells: mergeCells(parts) } : fit;
});

export const fitLogisticOnCluster = Effect.fnUntraced(function* (
  table: StageTable,
  params: LogisticRegressionParams,
): Effect.fn.Return<LogisticFit, TypedsetError, Scope> {
  const { labelCol, weightCol, family, regParam, elasticNetParam, maxIter, tol } = params;
  const { fitIntercept, standardization } = params;
  const { features } = yield* surveyFeatures(table, params);
  const objective = { family, regParam, elasticNetParam, fitIntercept, standardization };
  const model = yield* table
    .select({
      features,
      label: table.number(labelCol),
      ...(weightCol !== undefined && { weight: table.weight(weightCol) }),
    })
    .fitWithMllib({
      name: "classification.LogisticRegression",
      params: {
        ...objective,
        ...(weightCol !== undefined && { weightCol: "weight" }),
        maxIter: { int: Math.min(maxIter, 2 ** 31 - 1) },
        tol,
      },
    });
  const objectiveHistory = [...(yield* model.numbers("summary", "objectiveHistory"))];
  const coefficients = Float64Array.from(
    (yield* model.matrix("coefficientMatrix")).flatMap((line) => [...line]),
  );
  const intercepts = yield* model.vector("interceptVector");
  yield* requireFinite(table, [...objectiveHistory, ...intercepts]);
  const totalIterations = objectiveHistory.length - 1;
  const converged = totalIterations < maxIter;
  return { coefficients, intercepts, objectiveHistory, totalIterations, converged };
}, Effect.scoped);
