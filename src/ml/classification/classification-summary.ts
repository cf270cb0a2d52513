import * as Effect from "effect/Effect";
import type { TypedsetError } from "../../engine/errors/errors.js";
import type { Action } from "../../engine/runtime/actions.js";
import { type ActionOptions, runAction } from "../../engine/runtime/promise-form.js";
import {
  type Cell,
  confusionCells,
  type LabelMeasures,
  measuresByLabel,
  weightOf,
} from "../evaluation/confusion.js";
import { areaUnder } from "../evaluation/thresholds.js";
import type { StageTable } from "../stage/stage-table.js";

/** The action behind `areaUnderROC`. */
export const rocArea = Symbol("rocArea");

/** How well a logistic model fits a table. With a `weightCol`, rows count by their weight. */
export interface LogisticRegressionSummary {
  /** The share of the rows whose class is predicted. */
  readonly accuracy: number;
  /** The mean of the classes' precisions, each counting as its rows do. */
  readonly weightedPrecision: number;
  /** The same mean of their recalls. */
  readonly weightedRecall: number;
  /** The same mean of their F1 scores. */
  readonly weightedFMeasure: number;
  /** The same mean of their false positive rates. */
  readonly weightedFalsePositiveRate: number;
  /** The measures of each class that is a label, in ascending order. */
  readonly byLabel: readonly LabelMeasures[];
  /** The exact area under the ROC curve, for two classes. It reads the table again. */
  areaUnderROC(options?: ActionOptions): Promise<number>;
  [rocArea](): Action<number>;
}

/** From rows of a `label`, a `prediction`, a `weight`, and the `score` of class 1. */
export const summariseClasses = Effect.fnUntraced(function* (
  rows: StageTable,
  params: { readonly labelCol: string; readonly weightCol: string | undefined },
  numClasses: number,
  counted: readonly Cell[] | undefined,
): Effect.fn.Return<LogisticRegressionSummary, TypedsetError> {
  const cells = counted ?? (yield* confusionCells(rows, params));
  const [byLabel, total] = [measuresByLabel(cells, 1), weightOf(cells)];
  const mean = (key: keyof LabelMeasures): number =>
    byLabel.reduce((sum, each) => sum + each[key] * each.support, 0) / total;
  const area = rows.perform("areaUnderROC", () =>
    numClasses > 2
      ? Effect.fail(rows.mistake(`a ROC curve is of 2 classes, but there are ${numClasses}.`))
      : areaUnder("ROC", rows, { ...params, numBins: 0 }),
  );
  return {
    accuracy: weightOf(cells.filter(([label, prediction]) => label === prediction)) / total,
    weightedPrecision: mean("precision"),
    weightedRecall: mean("recall"),
    weightedFMeasure: mean("fMeasure"),
    weightedFalsePositiveRate: mean("falsePositiveRate"),
    byLabel,
    areaUnderROC: (options) => runAction(area, options),
    [rocArea]: () => area,
  };
});
