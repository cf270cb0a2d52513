import {
  columnName,
  flag,
  fraction,
  nonNegative,
  type ParameterTable,
  type Resolved,
  wholeNumber,
} from "../stage/parameters.js";

/** The parameters of `LinearRegression`. */
export interface LinearRegressionOptions {
  /** The vector column to learn from. Default: "features". */
  readonly featuresCol?: string | undefined;
  /** The number column to predict. Default: "label". */
  readonly labelCol?: string | undefined;
  /** The column that the model adds. Default: "prediction". */
  readonly predictionCol?: string | undefined;
  /** The strength of the penalty. Default: 0, which is least squares. */
  readonly regParam?: number | undefined;
  /** The mix of the penalty, from 0 for ridge to 1 for lasso. Default: 0. */
  readonly elasticNetParam?: number | undefined;
  /** Whether to fit an intercept. Default: true. */
  readonly fitIntercept?: boolean | undefined;
  /** Whether the penalty sees features scaled to a standard deviation of 1. Default: true. */
  readonly standardization?: boolean | undefined;
  /** The most iterations of a lasso or elastic net. Other fits are direct. Default: 100. */
  readonly maxIter?: number | undefined;
  /** How near to the optimum a lasso or elastic net must come. Default: 1e-6. */
  readonly tol?: number | undefined;
}

export type LinearRegressionParams = Resolved<LinearRegressionOptions>;

export const linearRegressionParameters: ParameterTable<LinearRegressionOptions> = {
  featuresCol: columnName("features"),
  labelCol: columnName("label"),
  predictionCol: columnName("prediction"),
  regParam: nonNegative(0),
  elasticNetParam: fraction(0),
  fitIntercept: flag(true),
  standardization: flag(true),
  maxIter: wholeNumber(100),
  tol: nonNegative(1e-6),
};
