import * as Effect from "effect/Effect";
import type { TypedsetError } from "../../engine/errors/errors.js";
import { shared } from "../../engine/workers/kernel.js";
import type { TrainingColumns } from "../input/fold-features.js";
import { type PackedRows, packRows } from "../input/pack-rows.js";
import { requireFinite } from "../input/refusals.js";
import {
  momentsFrom,
  originOf,
  sumsKernel,
  type WeightedMoments,
} from "../numerics/block-moments.js";
import type { Block } from "../numerics/block.js";
import type { Coordinates } from "../numerics/descent-turn.js";
import { SEARCH_ARRAYS } from "../numerics/lbfgs.js";
import type { LinearObjective } from "../numerics/linear-fit.js";
import { type Loss, outputsOf } from "../numerics/linear-loss.js";
import type { StageTable } from "../stage/stage-table.js";
import { type Setting, Walk } from "./walk.js";

/* The embedded fit of any linear model by L-BFGS, on rows that are held in memory. */

const MOST_LANES = 32;

/** The numbers that the lanes' gradients may hold together, unless one alone is larger. */
const MOST_LANE_NUMBERS = 2 ** 23;

const BYTES = Float64Array.BYTES_PER_ELEMENT;

export interface HeldRows extends PackedRows {
  /** The blocks, dealt out by the data alone. One thread sums a lane, and lanes add in order. */
  readonly lanes: readonly (readonly Block[])[];
  readonly moments: WeightedMoments;
}

/** Reads and measures the rows. `classes` is 0 if the label is a number. */
export const holdRows = Effect.fnUntraced(function* (
  table: StageTable,
  columns: TrainingColumns,
  classes: number,
): Effect.fn.Return<HeldRows, TypedsetError> {
  const rows = yield* packRows(table, columns, (_, width) => (8 + 3 * classes) * width * BYTES);
  const { blocks, width, stored } = rows;
  // A lane is worth its gradient only if it has more values than that.
  const affordable = Math.min(stored, MOST_LANE_NUMBERS / Math.max(2, classes)) / width;
  const count = Math.max(1, Math.min(MOST_LANES, blocks.length, Math.floor(affordable)));
  const lanes = dealt(blocks, count);
  const origin = originOf(blocks, width);
  const passes = lanes.map((lane) => ({ blocks: lane, origin, classes }));
  const moments = momentsFrom(yield* table.workers.map(sumsKernel, passes, 4 * stored), origin);
  yield* requireFinite(table, moments.deviations);
  return { ...rows, lanes, moments };
});

export interface DescentProblem extends LinearObjective {
  readonly loss: Loss;
  /** With `standardization`, the penalty sees each population deviation times this. */
  readonly deviationFactor: number;
  /** Where each score's intercept starts. */
  readonly intercepts: Float64Array;
}

export interface Descent {
  /** For each feature, its coefficient in each score. The intercepts come last. */
  readonly coefficients: Float64Array;
  readonly objectiveHistory: number[];
  readonly totalIterations: number;
  readonly converged: boolean;
}

/** Minimises the mean loss plus the elastic net's penalty. A constant feature is given 0. */
export const descend = Effect.fnUntraced(function* (
  table: StageTable,
  rows: HeldRows,
  problem: DescentProblem,
): Effect.fn.Return<Descent, TypedsetError> {
  const { lasso, ...coordinates } = coordinatesFor(rows, problem);
  const { outputs } = coordinates;
  const [size, full] = [lasso.length * outputs, (rows.width + 1) * outputs];
  const numbers = 1.5 * rows.stored + SEARCH_ARRAYS * size + (rows.lanes.length + 2) * full;
  yield* table.requireMemory(numbers * BYTES);

  const setting = { ...problem, coordinates, lasso, width: rows.width };
  const walk = new Walk(table.workers, setting, rows.lanes, rows.moments.weight);
  const objectiveHistory: number[] = [];
  do {
    const { iterations, value, outcome } = yield* walk.step();
    if (iterations < objectiveHistory.length) continue;
    objectiveHistory.push(value);
    yield* table.progress(outcome ? 1 : iterations / problem.maxIter);
    if (iterations === 0 && outcome === undefined) yield* rehearse(table, walk, rows, setting);
  } while (walk.search.outcome === undefined);
  const { value, iterations: totalIterations, outcome } = walk.search;
  yield* requireFinite(table, [value]);
  const converged = outcome === "converged";
  return { coefficients: walk.coefficients, objectiveHistory, totalIterations, converged };
});

/** A sample is one block in this many, and needs so many rows for each coefficient. */
const [SAMPLE_SPACING, SAMPLE_ROWS] = [16, 500];

/** A search on the sample stops once it is well within the sample's own noise. */
const REHEARSAL = { tol: 1e-4, maxIter: 30 };

/**
 * With many rows, a sample leads close to the optimum for less than one pass, and saves about a
 * third of them. With several scores it saves none.
 */
const rehearse = Effect.fnUntraced(function* (
  table: StageTable,
  walk: Walk,
  { blocks }: HeldRows,
  setting: Setting,
): Effect.fn.Return<void, TypedsetError> {
  if (setting.coordinates.outputs > 1) return;
  const sample = blocks.filter((_, b) => b % SAMPLE_SPACING === SAMPLE_SPACING / 2);
  const sampled = sample.reduce((total, { rows }) => total + rows, 0);
  if (sampled < SAMPLE_ROWS * walk.search.point.length) return;
  const weight = sample.reduce(
    (total, { rows, weights }) => total + (weights?.reduce((sum, each) => sum + each) ?? rows),
    0,
  );
  if (weight === 0) return;
  const guide = new Walk(table.workers, { ...setting, ...REHEARSAL }, dealt(sample, 4), weight);
  while (guide.search.outcome === undefined) yield* guide.step();
  walk.follow(guide);
});

/** The blocks in turn, among at most so many lanes. */
const dealt = (blocks: readonly Block[], count: number): Block[][] =>
  blocks.slice(0, count).map((_, lane) => blocks.filter((_block, b) => b % count === lane));

function coordinatesFor(
  { width, moments: { means, deviations } }: HeldRows,
  problem: DescentProblem,
): Coordinates & { readonly lasso: Float64Array } {
  const { loss, regParam, elasticNetParam, fitIntercept, standardization } = problem;
  const varying: number[] = [];
  for (let j = 0; j < width; j++) if (deviations[j] !== 0) varying.push(j);
  const count = varying.length + Number(fitIntercept);
  const features = shared(Int32Array, count).fill(width);
  features.set(varying);
  const array = (): Float64Array => shared(Float64Array, count);
  const [units, centres, ridge, lasso] = [array().fill(1), array(), array(), array()];
  const lossCurvature = loss.kind === "squared" ? 1 : 1 / 4;
  varying.forEach((j, i) => {
    const [mean, deviation] = [means[j] ?? 0, deviations[j] ?? 0];
    const penalised = standardization ? deviation * problem.deviationFactor : 1;
    const root = Math.sqrt(regParam * (1 - elasticNetParam)) * penalised;
    const unit =
      1 / Math.hypot(deviation, fitIntercept ? 0 : mean, root / Math.sqrt(lossCurvature));
    units[i] = unit;
    centres[i] = fitIntercept ? mean : 0;
    ridge[i] = (root * unit) ** 2;
    lasso[i] = regParam * elasticNetParam * penalised * unit;
  });
  return { features, units, centres, ridge, lasso, outputs: outputsOf(loss) };
}
