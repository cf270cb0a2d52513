import * as Effect from "effect/Effect";
import type { TypedsetError } from "../../engine/errors/errors.js";
import { call, caseOf, column, type Expression, literal } from "../../engine/plan/expression.js";
import { types } from "../../engine/types/data-type.js";
import type { Dataset } from "../../typed/dataset/dataset.js";
import type { StageTable } from "../stage/stage-table.js";

/** How well a linear model fits a table. */
export interface LinearRegressionSummary {
  /** The square root of `meanSquaredError`. */
  readonly rootMeanSquaredError: number;
  /** The mean of the squared residuals. */
  readonly meanSquaredError: number;
  /** The mean of the residuals' magnitudes. */
  readonly meanAbsoluteError: number;
  /** The share of the label's variance that is explained; with no intercept, of its mean square. */
  readonly r2: number;
  /** The number of rows. */
  readonly numInstances: number;
  /** Each row's label minus its prediction, as a lazy table. */
  readonly residuals: Dataset<{ residuals: number }>;
}

interface Scoring {
  readonly label: Expression;
  readonly prediction: Expression;
  readonly throughOrigin: boolean;
}

const square = (value: Expression): Expression => call("*", value, value);

const magnitude = (value: Expression): Expression =>
  caseOf(call("<", value, literal(0, types.double)), call("negative", value), value);

/** Measures the errors with one aggregate, which runs where the data is. */
export const summariseErrors = Effect.fnUntraced(function* (
  table: StageTable,
  { label, prediction, throughOrigin }: Scoring,
): Effect.fn.Return<LinearRegressionSummary, TypedsetError> {
  const residuals = call("-", label, prediction);
  const [y, error] = [column("label"), column("residuals")];
  const [count = 0, meanSquaredError = NaN, meanAbsoluteError = NaN, baseline = NaN] = yield* table
    .select({ label, residuals })
    .aggregate([
      call("count_rows"),
      call("avg", square(error)),
      call("avg", magnitude(error)),
      throughOrigin ? call("avg", square(y)) : call("var_pop", y),
    ]);
  if (count === 0) {
    return yield* table.failure("the table has no rows, so there is nothing to measure.");
  }
  return {
    rootMeanSquaredError: Math.sqrt(meanSquaredError),
    meanSquaredError,
    meanAbsoluteError,
    r2: 1 - meanSquaredError / baseline,
    numInstances: count,
    residuals: table.select({ residuals }).toDataset<{ residuals: number }>(),
  };
});
