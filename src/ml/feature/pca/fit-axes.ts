import * as Effect from "effect/Effect";
import type { Scope } from "effect/Scope";
import { attempt } from "../../../engine/errors/attempt.js";
import { defined } from "../../../engine/errors/defined.js";
import { type TypedsetError, UnsupportedError } from "../../../engine/errors/errors.js";
import { quoted } from "../../../engine/errors/nearest-name.js";
import { shared } from "../../../engine/workers/kernel.js";
import { releaseBlocks } from "../../input/block-memory.js";
import { packRows } from "../../input/pack-rows.js";
import { requireFinite } from "../../input/refusals.js";
import { surveyFeatures } from "../../input/survey-features.js";
import type { StageTable } from "../../stage/stage-table.js";
import { type Axes, axesKernel } from "./axes.js";
import { covarianceKernel, originKernel } from "./covariance.js";

/** The decomposition takes time cubic in the width. On a cluster, the limit is MLlib's. */
const MOST_FEATURES = { embedded: 4096, cluster: 65535 };

/** The covariance, the threads' sums, and ml-matrix's copy and eigenvectors. */
const MATRICES = 4;

/** Magnitudes that are this near count as equal, so that rounding cannot decide a sign. */
const NEARLY = 1 - 1e-6;

/** The `k` principal axes of a vector column, with the same signs on both engines. */
export const fitAxes = Effect.fnUntraced(function* (
  table: StageTable,
  featuresCol: string,
  k: number,
): Effect.fn.Return<Axes, TypedsetError> {
  const most = table.isOnCluster ? MOST_FEATURES.cluster : MOST_FEATURES.embedded;
  function accept(width: number): void {
    const found = `column ${quoted(featuresCol)} has width ${width}`;
    if (width < k) throw table.failure(`k is ${k}, but ${found}. Lower k.`);
    if (width <= most) return;
    const message = `${table.stage}: ${found}, and the solver takes at most ${most} features.`;
    throw new UnsupportedError({ message });
  }
  const axes = yield* (table.isOnCluster ? onCluster : embedded)(table, featuresCol, k, accept);
  if (axes === undefined || axes.explainedVariance.some(Number.isNaN)) {
    return yield* table.failure("no feature varies, so there are no components. Fit on more rows.");
  }
  return { ...axes, components: axes.components.map(oriented) };
});

/** An axis or its opposite: whichever has a positive weight of the greatest magnitude first. */
function oriented(axis: Float64Array): Float64Array {
  const greatest = axis.reduce((most, weight) => Math.max(most, Math.abs(weight)), 0);
  const sign = Math.sign(axis.find((weight) => Math.abs(weight) >= greatest * NEARLY) ?? 1);
  return axis.map((weight) => sign * weight + 0);
}

const embedded = Effect.fnUntraced(function* (
  table: StageTable,
  featuresCol: string,
  k: number,
  accept: (width: number) => void,
): Effect.fn.Return<Axes | undefined, TypedsetError> {
  const known = yield* table.widthOf(featuresCol);
  if (known !== undefined) yield* attempt(() => accept(known));
  const packed = yield* packRows(table, { featuresCol }, (_, width) =>
    width > MOST_FEATURES.embedded ? 0 : MATRICES * Float64Array.BYTES_PER_ELEMENT * width ** 2,
  );
  const { rows, width, stored } = packed;
  yield* attempt(() => accept(width));
  if (rows < 2) return undefined;

  const { workers } = table;
  const [origin] = yield* workers.map(originKernel, [packed], rows * width);
  const covariance = shared(Float64Array, width * width);
  const step = Math.min(workers.size, width);
  const task = { ...packed, origin: defined(origin), covariance, step };
  const stripes = Array.from({ length: step }, (_, first) => ({ ...task, first }));
  yield* workers.map(covarianceKernel, stripes, (stored + rows + width) * width);
  releaseBlocks(workers, packed.blocks);
  yield* requireFinite(
    table,
    task.origin.map((_, j) => covariance[j * width + j] ?? 0),
  );
  yield* table.progress(0.5);
  const [axes] = yield* workers.map(axesKernel, [{ covariance, width, k }], 10 * width ** 3);
  yield* table.progress(1);
  return axes;
});

const onCluster = Effect.fnUntraced(function* (
  table: StageTable,
  featuresCol: string,
  k: number,
  accept: (width: number) => void,
): Effect.fn.Return<Axes | undefined, TypedsetError, Scope> {
  const { features, rows } = yield* surveyFeatures(table, { featuresCol }, accept);
  if (rows < 2) return undefined;
  const model = yield* table
    .select({ features })
    .fitWithMllib({ name: "feature.PCA", params: { inputCol: "features", k: { int: k } } });
  const byFeature = yield* model.matrix("pc");
  return {
    components: Array.from({ length: k }, (_, i) => Float64Array.from(byFeature, (r) => r[i] ?? 0)),
    explainedVariance: yield* model.vector("explainedVariance"),
  };
}, Effect.scoped);
