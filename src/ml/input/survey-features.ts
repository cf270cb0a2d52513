import * as Effect from "effect/Effect";
import { attempt } from "../../engine/errors/attempt.js";
import type { TypedsetError } from "../../engine/errors/errors.js";
import { call, column, type Expression } from "../../engine/plan/expression.js";
import type { StageTable } from "../stage/stage-table.js";
import type { TrainingColumns } from "./fold-features.js";
import { noFeatures, noRows, unevenWidths } from "./refusals.js";
import { isUnpacked, trainingVector } from "./training-vector.js";

export interface Survey {
  /** The checked vectors, to train on. */
  readonly features: Expression;
  /** Whether the engine has their elements as scalar columns. */
  readonly unpacked: boolean;
  readonly width: number;
  /** The label's mean and population standard deviation, or zeros for a fit that has no label. */
  readonly label: { readonly mean: number; readonly std: number };
}

/**
 * Makes the checks of `foldFeatures` with one aggregate, for a fit that never sees the rows. MLlib
 * would take NaN in silence, or fail without naming the column. `accept` may throw to refuse the
 * width, which is before any row is read if the plan tells it.
 */
export const surveyFeatures = Effect.fnUntraced(function* (
  table: StageTable,
  { featuresCol, labelCol }: TrainingColumns,
  accept: (width: number) => void = () => undefined,
): Effect.fn.Return<Survey, TypedsetError> {
  const known = yield* table.widthOf(featuresCol);
  if (known !== undefined) yield* attempt(() => accept(known));

  const features = trainingVector(table.vector(featuresCol), known);
  const labelled = labelCol !== undefined;
  const [rows = 0, width = 0, least = 0, most = 0, example = 0, mean = 0, std = 0] = yield* table
    .select({
      width: table.finiteWidth(features, featuresCol),
      ...(labelled && { label: table.number(labelCol) }),
    })
    .aggregate([
      call("count_rows"),
      ...["first", "min", "max"].map((name) => call(name, column("width"))),
      ...(labelled ? ["first", "avg", "stddev_pop"] : []).map((name) =>
        call(name, column("label")),
      ),
    ]);
  if (rows === 0) return yield* noRows(table);
  if (least !== most) {
    return yield* unevenWidths(table, featuresCol, width, width === most ? least : most);
  }
  if (width === 0) return yield* noFeatures(table, featuresCol);
  yield* attempt(() => accept(width));
  // An average is rounded, and a constant must stay exact.
  return {
    features,
    unpacked: isUnpacked(known),
    width,
    label: { mean: std === 0 ? example : mean, std },
  };
});
