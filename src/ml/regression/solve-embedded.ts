import * as Effect from "effect/Effect";
import type { TypedsetError } from "../../engine/errors/errors.js";
import { foldFeatures } from "../input/fold-features.js";
import { requireFinite } from "../input/refusals.js";
import { deviationsOf, fitLinear, type LinearFit } from "../numerics/linear-fit.js";
import { StreamingQr } from "../numerics/streaming-qr.js";
import type { StageTable } from "../stage/stage-table.js";
import { requireMeasurablePenalty, requireSolvableWidth } from "./linear-limits.js";
import type { LinearRegressionParams } from "./linear-regression-options.js";

/** Streams the rows through this process. */
export const solveEmbedded = Effect.fnUntraced(function* (
  table: StageTable,
  params: LinearRegressionParams,
): Effect.fn.Return<LinearFit, TypedsetError> {
  const scatter = yield* foldFeatures(table, params, (width) => {
    requireSolvableWidth(table, params.featuresCol, width);
    return new StreamingQr(width);
  });
  const deviations = deviationsOf(scatter);
  yield* requireFinite(table, deviations);
  const label = { mean: scatter.means.at(-1), std: deviations.at(-1) };
  yield* requireMeasurablePenalty(table, params, label);
  return fitLinear(scatter, params);
});
