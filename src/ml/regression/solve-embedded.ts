import * as Effect from "effect/Effect";
import * as Fiber from "effect/Fiber";
import type { Scope } from "effect/Scope";
import { defined } from "../../engine/errors/defined.js";
import { type TypedsetError, UnsupportedError } from "../../engine/errors/errors.js";
import type { Action } from "../../engine/runtime/actions.js";
import { releaseBlocks } from "../input/block-memory.js";
import { type Accumulator, foldFeatures } from "../input/fold-features.js";
import { requireFinite } from "../input/refusals.js";
import { absorbKernel } from "../numerics/householder.js";
import { fitKernel, type LinearFit } from "../numerics/linear-fit.js";
import { type Parts, scatterKernel } from "../numerics/scatter.js";
import { StreamingQr } from "../numerics/streaming-qr.js";
import type { StageTable } from "../stage/stage-table.js";
import { descend, holdRows } from "./linear-descent.js";
import { MOST_FACTORED, MOST_NORMAL, requireMeasurablePenalty } from "./linear-limits.js";
import type { LinearRegressionParams } from "./linear-regression-options.js";

/** Solves directly if the vectors are narrow, which only their first row may tell. */
export function solveEmbedded(
  table: StageTable,
  params: LinearRegressionParams,
): Action<LinearFit> {
  const tooWide = new UnsupportedError({ message: "The vectors are too wide to factor." });
  const start = (width: number, scope: Scope): Accumulator<Action<Parts>> => {
    if (width > MOST_FACTORED) throw tooWide;
    return factoring(table, width, scope);
  };
  return Effect.scopedWith((scope) =>
    Effect.flatten(foldFeatures(table, params, (width) => start(width, scope))),
  ).pipe(
    Effect.flatMap((parts) => solveFactored(table, params, parts)),
    Effect.catchIf(
      (error) => error === tooWide,
      () => solveWide(table, params),
    ),
  );
}

/** The threads absorb one round of rows while the next is read. */
function factoring(table: StageTable, width: number, scope: Scope): Accumulator<Action<Parts>> {
  const qr = new StreamingQr(width);
  let lastRound: Action<unknown> = Effect.void;
  const absorb = Effect.fnUntraced(function* (isLast: boolean) {
    for (let round = qr.takeRound(isLast); round.length > 0; round = qr.takeRound(isLast)) {
      const steps = round.reduce((sum, { rows, triangle }) => sum + rows * triangle.order ** 2, 0);
      yield* lastRound;
      const work = table.workers.map(absorbKernel, round, steps);
      lastRound = Fiber.join(yield* Effect.forkIn(work, scope, { startImmediately: true }));
    }
    if (isLast) yield* lastRound;
  });
  return {
    add: (...batch) => qr.add(...batch),
    settle: () => absorb(false),
    result: () => Effect.map(absorb(true), () => qr.parts()),
  };
}

const solveFactored = Effect.fnUntraced(function* (
  table: StageTable,
  params: LinearRegressionParams,
  parts: Parts,
): Effect.fn.Return<LinearFit, TypedsetError> {
  const cube = parts.origin.length ** 3;
  const merging = (parts.triangles.length - 1) * cube;
  const scatter = defined((yield* table.workers.map(scatterKernel, [parts], merging))[0]);
  yield* requireFinite(table, scatter.deviations);
  const label = { mean: scatter.means.at(-1), std: scatter.deviations.at(-1) };
  yield* requireMeasurablePenalty(table, params, label);
  const [fit] = yield* table.workers.map(fitKernel, [[scatter, params]], 4 * cube);
  yield* table.progress(1);
  return defined(fit);
});

const solveWide = Effect.fnUntraced(function* (
  table: StageTable,
  params: LinearRegressionParams,
): Effect.fn.Return<LinearFit, TypedsetError> {
  const rows = yield* holdRows(table, params, 0);
  const { width, moments } = rows;
  const deviationFactor = width > MOST_NORMAL ? moments.sampleFactor : 1;
  const [mean, std] = [
    moments.means[width] ?? 0,
    (moments.deviations[width] ?? 0) * deviationFactor,
  ];
  yield* requireMeasurablePenalty(table, params, { mean, std });
  const offset = params.fitIntercept ? mean : 0;
  const scale = std || Math.abs(mean) || 1;
  const { coefficients, totalIterations, converged } = yield* descend(table, rows, {
    ...params,
    regParam: params.regParam / scale,
    loss: { kind: "squared", offset, scale },
    deviationFactor,
    intercepts: Float64Array.of(0),
  });
  releaseBlocks(table.workers, rows.blocks);
  const line = coefficients.map((value) => value * scale);
  const intercept = offset + (line[width] ?? 0);
  return { coefficients: line.slice(0, width), intercept, totalIterations, converged };
});
