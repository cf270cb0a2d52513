export type { DenseVector, SparseVector, Vector } from "../engine/types/vector.js";
export {
  StandardScaler,
  StandardScalerModel,
  type StandardScalerOptions,
} from "./feature/standard-scaler.js";
export { VectorAssembler, type VectorAssemblerOptions } from "./feature/vector-assembler.js";
export { Pipeline, PipelineModel, type PipelineOptions } from "./pipeline/pipeline.js";
export {
  LinearRegressionModel,
  type LinearRegressionTrainingSummary,
} from "./regression/linear-regression-model.js";
export type { LinearRegressionOptions } from "./regression/linear-regression-options.js";
export { LinearRegression } from "./regression/linear-regression.js";
export type { LinearRegressionSummary } from "./regression/regression-summary.js";
export type { Estimator, PipelineStage, Transformer } from "./stage/stage.js";
export { Vectors } from "./vectors.js";
