import { AnalysisError } from "../../engine/errors/errors.js";
import { type PenaltyOptions, penaltyParameters } from "../regression/linear-regression-options.js";
import {
  fraction,
  oneOf,
  type ParameterTable,
  type Resolved,
  resolveParameters,
} from "../stage/parameters.js";
import { thresholdsProblem } from "./class-columns.js";
import {
  type ClassifierOptions,
  classifierParameters,
  type UnsetInClassifier,
} from "./classifier.js";

/** The parameters of `LogisticRegression`. */
export interface LogisticRegressionOptions extends ClassifierOptions, PenaltyOptions {
  /** "auto" is "binomial" for two classes, and else "multinomial". Default: "auto". */
  readonly family?: "auto" | "binomial" | "multinomial" | undefined;
  /** A binomial model predicts 1 when its probability is above this. Default: 0.5. */
  readonly threshold?: number | undefined;
}

export type LogisticRegressionParams = Resolved<LogisticRegressionOptions, UnsetInClassifier>;

const EVEN = 0.5;

/** How far MLlib lets `threshold` be from what `thresholds` says. */
const AGREEMENT = 1e-5;

const parameters: ParameterTable<LogisticRegressionOptions> = {
  ...classifierParameters,
  ...penaltyParameters,
  family: oneOf(["auto", "binomial", "multinomial"]),
  threshold: fraction(EVEN),
};

/** The probability of class 1 above which a binomial model predicts it. */
export function binomialThreshold({ threshold, thresholds }: LogisticRegressionParams): number {
  const [ofZero = 1 - threshold, ofOne = threshold] = thresholds ?? [];
  return thresholds === undefined ? threshold : ofOne / (ofZero + ofOne);
}

export function resolveLogisticParameters(given: unknown): LogisticRegressionParams {
  const stage = "LogisticRegression";
  const params = resolveParameters<LogisticRegressionOptions, UnsetInClassifier>(
    stage,
    parameters,
    given,
  );
  const { threshold } = params;
  if (threshold === EVEN || Math.abs(binomialThreshold(params) - threshold) <= AGREEMENT)
    return params;
  throw new AnalysisError({
    message: `${stage}: threshold is ${threshold}, but thresholds says otherwise. Give only one.`,
  });
}

export const isMultinomial = ({ family }: LogisticRegressionParams, numClasses: number): boolean =>
  family === "multinomial" || numClasses > 2;

/** What is wrong, unless the parameters suit this many classes. */
export function classesProblem(
  params: LogisticRegressionParams,
  numClasses: number,
): string | undefined {
  if (params.family === "binomial" && numClasses > 2) {
    return `the family "binomial" takes the labels 0 and 1, but there is a label ${numClasses - 1}.`;
  }
  if (params.threshold !== EVEN && isMultinomial(params, numClasses)) {
    return "threshold is for a binomial model, and this one is multinomial. Use thresholds.";
  }
  return thresholdsProblem(params.thresholds, numClasses);
}

/** The log-odds above which a binomial model predicts class 1. */
export function binomialCutoff(params: LogisticRegressionParams): number {
  const threshold = binomialThreshold(params);
  return Math.log(threshold / (1 - threshold));
}
