import * as Effect from "effect/Effect";
import { type TypedsetError, UnsupportedError } from "../../engine/errors/errors.js";
import { quoted } from "../../engine/errors/nearest-name.js";
import type { StageTable } from "../stage/stage-table.js";
import type { LinearRegressionParams } from "./linear-regression-options.js";

/** The solve takes time cubic in the width. Beyond this, it would run for minutes. */
const MOST_FEATURES = 1024;

export function requireSolvableWidth(table: StageTable, featuresCol: string, width: number): void {
  if (width <= MOST_FEATURES) return;
  throw new UnsupportedError({
    message:
      `${table.place(featuresCol)} has width ${width}, and the solver takes at most ` +
      `${MOST_FEATURES} features. Assemble fewer.`,
  });
}

export function requireMeasurablePenalty(
  table: StageTable,
  { labelCol, fitIntercept, regParam }: LinearRegressionParams,
  label: { readonly mean: number | undefined; readonly std: number | undefined },
): Effect.Effect<void, TypedsetError> {
  if (label.std !== 0 || label.mean === 0 || fitIntercept || regParam === 0) return Effect.void;
  return Effect.fail(
    table.failure(
      `the label ${quoted(labelCol)} is constant, and the penalty is measured in its ` +
        "standard deviations. Set fitIntercept to true, or regParam to 0.",
    ),
  );
}
