import type { RecordBatch } from "apache-arrow";
import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import { recycle } from "../../engine/batches/slab.js";
import { attempt } from "../../engine/errors/attempt.js";
import { defined } from "../../engine/errors/defined.js";
import type { TypedsetError } from "../../engine/errors/errors.js";
import { BLOCK_ROWS } from "../numerics/block.js";
import type { Features } from "../numerics/features.js";
import type { StageTable } from "../stage/stage-table.js";
import { doublesAt, scalarFeatures, vectorFeatures } from "./feature-batches.js";
import { noFeatures, noRows, noWeight, notFinite, unevenWidths } from "./refusals.js";
import { elementOf, isUnpacked } from "./training-vector.js";

/** A summary of rows that is built a batch at a time, in memory that does not grow. */
export interface Accumulator<Result> {
  /** `labels` is empty when the fit has no label. Only the last `BLOCK_ROWS` rows stay readable. */
  add(features: Features, labels: Float64Array, weights?: Float64Array): void;
  /** Runs after each batch. The next is not read until it ends. */
  settle?(): Effect.Effect<void, TypedsetError>;
  result(): Result;
}

export interface TrainingColumns {
  readonly featuresCol: string;
  readonly labelCol?: string | undefined;
  readonly weightCol?: string | undefined;
}

/** A quick sign that all are finite. Four sums, since each addition to one would wait for the last. */
function hasFiniteSum(values: Float64Array): boolean {
  const { length } = values;
  let a = 0;
  let b = 0;
  let c = 0;
  let d = 0;
  let i = 0;
  for (; i + 3 < length; i += 4) {
    a += values[i] ?? 0;
    b += values[i + 1] ?? 0;
    c += values[i + 2] ?? 0;
    d += values[i + 3] ?? 0;
  }
  for (; i < length; i++) a += values[i] ?? 0;
  return Number.isFinite(a + b + c + d);
}

/**
 * Streams a table's rows into an accumulator. It sees at least one row, and only finite numbers
 * in vectors of one width. `start` may throw to refuse the width, which is before any row is read
 * if the plan tells it.
 */
export const foldFeatures = Effect.fnUntraced(function* <Result>(
  table: StageTable,
  { featuresCol, labelCol, weightCol }: TrainingColumns,
  start: (width: number) => Accumulator<Result>,
): Effect.fn.Return<Result, TypedsetError> {
  const vector = table.vector(featuresCol);
  const known = yield* table.widthOf(featuresCol);
  let width = known;
  let accumulator = known === undefined ? undefined : yield* attempt(() => start(known));

  // Asking for the elements, and not the vector, lets the engine do without lists.
  const scalars = isUnpacked(known) ? known : 0;
  const elements = Array.from({ length: scalars }, (_, j) => elementOf(vector, j));
  const columns = scalars > 0 ? elements : [vector];
  const labels = labelCol === undefined ? [] : [table.number(labelCol)];
  const weights = weightCol === undefined ? [] : [table.weight(weightCol)];

  function read(batch: RecordBatch): Features {
    if (scalars > 0) return scalarFeatures(batch, scalars);
    const features = vectorFeatures(batch);
    width ??= features.width;
    const other = features.width === width ? features.otherWidth : features.width;
    if (other !== undefined) throw unevenWidths(table, featuresCol, width, other);
    if (width === 0) throw noFeatures(table, featuresCol);
    return features;
  }

  let rows = 0;
  const lent: { readonly memory: ArrayBufferLike; readonly end: number }[] = [];
  let hasWeight = weightCol === undefined;
  function add(batch: RecordBatch): void {
    if (batch.numRows === 0) return;
    const features = read(batch);
    if (features.columns?.every(hasFiniteSum) !== true) {
      features.forEach(0, features.rows, (_, index, value) => {
        if (!Number.isFinite(value)) throw notFinite(table, featuresCol, value, index);
      });
    }
    accumulator ??= start(features.width);
    const weighing =
      weights.length > 0 ? doublesAt(batch, columns.length + labels.length) : undefined;
    hasWeight ||= weighing?.some((weight) => weight > 0) === true;
    accumulator.add(
      features,
      labels.length > 0 ? doublesAt(batch, columns.length) : new Float64Array(),
      weighing,
    );
    rows += features.rows;
    // Elements are always computed by the engine, so no other batch or reader shares this memory.
    if (scalars > 0) lent.push({ memory: doublesAt(batch, 0).buffer, end: rows });
    while ((lent[0]?.end ?? rows) <= rows - BLOCK_ROWS) recycle(defined(lent.shift()).memory);
  }

  const batches = table
    .select(Object.fromEntries([...columns, ...labels, ...weights].entries()))
    .batches();
  yield* Stream.runForEach(batches, (batch) =>
    Effect.andThen(
      attempt(() => add(batch)),
      () => accumulator?.settle?.() ?? Effect.void,
    ),
  );
  if (accumulator === undefined || rows === 0) return yield* noRows(table);
  if (!hasWeight) return yield* noWeight(table);
  return accumulator.result();
});
