import * as Effect from "effect/Effect";
import type { TypedsetError } from "../../engine/errors/errors.js";
import type { FeaturesIn, LabelIn, PredictionIn, WeightIn } from "../regression/predictor.js";
import type { KnownOptions, NamesIn } from "../stage/options.js";
import type { StageTable } from "../stage/stage-table.js";
import { Estimator, extend, train } from "../stage/stage.js";
import { addStandInClassColumns } from "./class-columns.js";
import { countClasses } from "./class-labels.js";
import type { Classifies, ProbabilityIn, RawPredictionIn } from "./classifier.js";
import { fitLogisticEmbedded, fitLogisticOnCluster } from "./logistic-fit.js";
import { LogisticRegressionModel, summarise } from "./logistic-regression-model.js";
import {
  classesProblem,
  type LogisticRegressionOptions,
  type LogisticRegressionParams,
  resolveLogisticParameters,
} from "./logistic-regression-options.js";

/** A greater label is far more likely an amount or an id than a class. */
const MOST_CLASSES = 1000;

/**
 * Binomial and multinomial logistic regression with an elastic net, as MLlib defines them.
 *
 * @example
 * const model = await new LogisticRegression({ labelCol: "survived", regParam: 0.01 }).fit(train);
 * model.summary.accuracy;
 */
export class LogisticRegression<
  const Given extends LogisticRegressionOptions = object,
> extends Estimator<
  Classifies<"LogisticRegression", Given>,
  LogisticRegressionModel<
    FeaturesIn<Given>,
    LabelIn<Given>,
    PredictionIn<Given>,
    RawPredictionIn<Given>,
    ProbabilityIn<Given>,
    WeightIn<Given>
  >
> {
  /** For the compiler only. */
  declare readonly "~names": NamesIn<Given>;
  readonly kind = "LogisticRegression";
  /** Its parameters, with the defaults filled in. */
  readonly params: LogisticRegressionParams;

  constructor(options?: KnownOptions<Given, LogisticRegressionOptions>) {
    super();
    this.params = resolveLogisticParameters(options);
  }

  [extend](table: StageTable): StageTable {
    return addStandInClassColumns(table, this.params);
  }

  [train](table: StageTable): Effect.Effect<this["~model"], TypedsetError> {
    const { params } = this;
    const fit = table.isOnCluster ? fitLogisticOnCluster : fitLogisticEmbedded;
    return Effect.gen(function* () {
      const numClasses = yield* countClasses(table, params, MOST_CLASSES);
      const problem = classesProblem(params, numClasses);
      if (problem !== undefined) return yield* table.failure(problem);
      const { coefficients, intercepts, cells, ...progress } = yield* fit(
        table,
        params,
        numClasses,
      );
      const features = yield* table.featuresOf(
        params.featuresCol,
        coefficients.length / intercepts.length,
      );
      const state = { coefficients, intercepts, features };
      const summary = yield* summarise(table, params, state, cells);
      // If every row is right, larger coefficients always do better, and only a penalty stops them.
      const hasOptimum = params.regParam > 0 || summary.accuracy < 1;
      const converged = progress.converged && hasOptimum;
      return new LogisticRegressionModel(params, state, { ...summary, ...progress, converged });
    });
  }
}
