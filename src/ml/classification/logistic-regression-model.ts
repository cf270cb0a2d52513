import type * as Effect from "effect/Effect";
import { z } from "zod";
import { defined } from "../../engine/errors/defined.js";
import { AnalysisError, type TypedsetError } from "../../engine/errors/errors.js";
import { call, column, type Expression } from "../../engine/plan/expression.js";
import type { Action } from "../../engine/runtime/actions.js";
import { type ActionOptions, runAction } from "../../engine/runtime/promise-form.js";
import { DenseVector } from "../../engine/types/vector.js";
import type { Cell } from "../evaluation/confusion.js";
import { evaluating } from "../evaluation/evaluator.js";
import { weightOrOne } from "../evaluation/terms.js";
import {
  byName,
  featureNames,
  type FeatureSet,
  SavedFeatureSet,
  widthOf,
} from "../input/feature-set.js";
import { elementOf } from "../input/training-vector.js";
import { DenseMatrix } from "../matrix.js";
import { type Line, lineAt, lineIn, SavedCoefficients } from "../regression/linear-score.js";
import type { Evaluates } from "../regression/predictor.js";
import type { Input } from "../stage/input.js";
import type { StageRow } from "../stage/stage-row.js";
import { StageTable } from "../stage/stage-table.js";
import { extend, learnt, revive, score, summaryOf, Transformer } from "../stage/stage.js";
import { addClassColumns, type ClassRule, scoreClassColumns } from "./class-columns.js";
import { classLabel } from "./class-labels.js";
import { type LogisticRegressionSummary, summariseClasses } from "./classification-summary.js";
import type { PredictsClass } from "./classifier.js";
import type { LogisticLines } from "./logistic-fit.js";
import {
  binomialCutoff,
  classesProblem,
  isMultinomial,
  type LogisticRegressionParams,
  resolveLogisticParameters,
} from "./logistic-regression-options.js";

/** How well a model fits the rows that it learnt from, and how the fit went. */
export interface LogisticRegressionTrainingSummary extends LogisticRegressionSummary {
  /** The objective at the start, and after each iteration. */
  readonly objectiveHistory: readonly number[];
  /** The solver's iterations. */
  readonly totalIterations: number;
  /** False if the solver stopped short of the optimum, or if the classes are so far apart that there is none. */
  readonly converged: boolean;
}

type Learnt = LogisticLines & { readonly features: FeatureSet };

type Who = "LogisticRegressionModel";

const Saved = z
  .object({
    coefficients: SavedCoefficients,
    intercepts: SavedCoefficients,
    features: SavedFeatureSet,
  })
  .refine(
    ({ coefficients, intercepts, features }) =>
      coefficients.length === intercepts.length * widthOf(features),
    "there must be a coefficient for each feature and intercept",
  );

const classesOf = ({ intercepts }: LogisticLines): number => Math.max(2, intercepts.length);

function linesOf({ coefficients, intercepts }: LogisticLines): Line[] {
  const width = coefficients.length / intercepts.length;
  return Array.from(intercepts, (intercept, k) => {
    return { coefficients: coefficients.subarray(k * width, (k + 1) * width), intercept };
  });
}

function ruleOf(params: LogisticRegressionParams, lines: LogisticLines): ClassRule {
  if (lines.intercepts.length > 1) return { numClasses: classesOf(lines), link: "softmax" };
  return { numClasses: 2, link: "logistic", cutoff: binomialCutoff(params) };
}

function rawScores(table: StageTable, featuresCol: string, lines: LogisticLines): Expression {
  const scores = linesOf(lines).map((line) => lineIn(table, featuresCol, line));
  return call(scores.length > 1 ? "dense_vector" : "opposed_scores", ...scores);
}

/** `counted` spares the query, if the fit has counted the same rows itself. */
export function summarise(
  table: StageTable,
  params: LogisticRegressionParams,
  lines: LogisticLines,
  counted?: readonly Cell[],
): Effect.Effect<LogisticRegressionSummary, TypedsetError> {
  const [label, weight] = [column("label"), column("weight")];
  const inputs = table.select({
    scores: rawScores(table, params.featuresCol, lines),
    label: classLabel(table, params.labelCol, classesOf(lines)),
    weight: weightOrOne(table, params.weightCol),
  });
  const own = { rawPredictionCol: "raw", probabilityCol: "chances", predictionCol: "prediction" };
  const scored = addClassColumns(
    inputs,
    { ...params, ...own },
    ruleOf(params, lines),
    column("scores"),
  );
  const verdict = { prediction: column("prediction"), score: elementOf(column("raw"), 1) };
  return summariseClasses(
    scored.select({ label, weight, ...verdict }),
    params,
    classesOf(lines),
    counted,
  );
}

/** A fitted `LogisticRegression`. */
export class LogisticRegressionModel<
  Features extends string = string,
  Label extends string = string,
  Prediction extends string = string,
  RawPrediction extends string = string,
  Probability extends string = string,
  Weight extends string = never,
> extends Transformer<PredictsClass<Who, Features, Prediction, RawPrediction, Probability>> {
  /** For the compiler only. */
  declare readonly "~evaluates": Evaluates<Who, Features, Label, Weight>;
  readonly kind = "LogisticRegressionModel";
  /** The parameters that it was fitted with. */
  readonly params: LogisticRegressionParams;
  /** The number of classes: the greatest label that it saw, plus 1. */
  readonly numClasses: number;
  /** The width of its vectors. */
  readonly numFeatures: number;
  /** The weight of each feature, in one row if it is binomial, and else in a row for each class. */
  readonly coefficientMatrix: DenseMatrix;
  /** The intercept of each of those rows. */
  readonly interceptVector: DenseVector;
  readonly #learnt: Learnt;
  readonly #summary: LogisticRegressionTrainingSummary | undefined;

  /** Get one from `LogisticRegression`'s `fit`. */
  constructor(
    params: LogisticRegressionParams,
    state: Learnt,
    summary?: LogisticRegressionTrainingSummary,
  ) {
    super();
    const { coefficients, intercepts, features } = state;
    this.params = params;
    this.numClasses = classesOf(state);
    this.numFeatures = widthOf(features);
    this.coefficientMatrix = new DenseMatrix(intercepts.length, this.numFeatures, coefficients);
    this.interceptVector = new DenseVector(intercepts);
    this.#learnt = state;
    this.#summary = summary;
  }

  static [revive](given: unknown, saved: unknown): LogisticRegressionModel {
    const [params, state] = [resolveLogisticParameters(given), Saved.parse(saved)];
    const problem =
      isMultinomial(params, classesOf(state)) === state.intercepts.length > 1
        ? classesProblem(params, classesOf(state))
        : `the family "${params.family}" does not suit ${state.intercepts.length} intercepts.`;
    if (problem === undefined) return new LogisticRegressionModel(params, state);
    throw new AnalysisError({ message: `LogisticRegressionModel: ${problem}` });
  }

  /** A binomial model's weight of each feature, in the feature's own units. */
  get coefficients(): DenseVector {
    return new DenseVector(this.#onlyLine("coefficientMatrix").coefficients);
  }

  /** A binomial model's log-odds for a vector of zeros. */
  get intercept(): number {
    return this.#onlyLine("interceptVector").intercept;
  }

  /** The name of each feature. */
  get featureNames(): string[] {
    return featureNames(this.#learnt.features);
  }

  /** A binomial model's `coefficients`, under the features' names. */
  get coefficientsByName(): Map<string, number> {
    return byName(this.#learnt.features, this.#onlyLine("coefficientMatrixByName").coefficients);
  }

  /** Each row of `coefficientMatrix`, under the features' names. */
  get coefficientMatrixByName(): Map<string, number>[] {
    return linesOf(this.#learnt).map((line) => byName(this.#learnt.features, line.coefficients));
  }

  /** How well the model fits the rows that it learnt from. */
  get summary(): LogisticRegressionTrainingSummary {
    return summaryOf(this, this.#summary);
  }

  /** Measures the model on a table that has the features, the label and any weight. */
  evaluate<Table, T = never>(
    table: Input<Table, T, Evaluates<Who, Features, Label, Weight>>,
    options?: ActionOptions,
  ): Promise<LogisticRegressionSummary> {
    return runAction(this[evaluating](table), options);
  }

  [evaluating](table: unknown): Action<LogisticRegressionSummary> {
    return StageTable.perform("evaluate", table, this.kind, (input) =>
      summarise(input, this.params, this.#learnt),
    );
  }

  override [learnt](): Learnt {
    return this.#learnt;
  }

  [extend](table: StageTable): StageTable {
    const raw = rawScores(table, this.params.featuresCol, this.#learnt);
    return addClassColumns(table, this.params, ruleOf(this.params, this.#learnt), raw);
  }

  [score](row: StageRow): void {
    const { featuresCol } = this.params;
    const [input, lines] = [row.vector(featuresCol, this.numFeatures), linesOf(this.#learnt)];
    const first = this.numClasses - lines.length;
    scoreClassColumns(row, this.params, ruleOf(this.params, this.#learnt), (cells) => {
      const features = input(cells);
      const scores = new Float64Array(this.numClasses);
      let k = first;
      for (const line of lines) scores[k++] = lineAt(row, featuresCol, line, features);
      if (first > 0) scores[0] = -(scores[1] ?? 0);
      return scores;
    });
  }

  #onlyLine(instead: string): Line {
    const lines = linesOf(this.#learnt);
    if (lines.length === 1) return defined(lines[0]);
    throw new AnalysisError({
      message: `This ${this.kind} is multinomial, so it has a line for each class. Use ${instead}.`,
    });
  }
}
