import * as Effect from "effect/Effect";
import { defined } from "../../engine/errors/defined.js";
import type { TypedsetError } from "../../engine/errors/errors.js";
import { quoted } from "../../engine/errors/nearest-name.js";
import { NO_DIRECTION } from "../../engine/functions/ml/centers.js";
import { shared } from "../../engine/workers/kernel.js";
import { releaseBlocks } from "../input/block-memory.js";
import { type PackedRows, packRows } from "../input/pack-rows.js";
import { noWeight, requireFinite } from "../input/refusals.js";
import type { Block } from "../numerics/block.js";
import type { StageTable } from "../stage/stage-table.js";
import type { Clustering } from "./k-means-model.js";
import type { KMeansParams } from "./k-means-options.js";
import {
  assignKernel,
  longestOf,
  moveKernel,
  normalizeKernel,
  type Outcome,
  outcomeKernel,
} from "./lloyd.js";
import { type Centers, gatherRows } from "./points.js";
import { chooseKernel, earliest, roundKernel } from "./seeding.js";
import { emptyTally } from "./tally.js";

/** The rows, cut into tasks, with a centre and a distance for each row to be kept in. */
interface Work extends PackedRows {
  readonly groups: readonly (readonly Block[])[];
  readonly owners: Int32Array;
  readonly distances: Float64Array;
}

const MOST_GROUPS = 32;
/** A group has sums for the centres, so it must hold many times as many values as they do. */
const VALUES_PER_SUM = 16;

/** The cut depends on the rows alone, so that sums are added in one order on any threads. */
function workOn(packed: PackedRows, k: number): Work {
  const { blocks, rows, width, stored } = packed;
  const affordable = Math.floor(stored / (VALUES_PER_SUM * k * width));
  const count = Math.max(1, Math.min(MOST_GROUPS, blocks.length, affordable));
  const edge = (group: number): number => Math.floor((group * blocks.length) / count);
  const groups = Array.from({ length: count }, (_, i) => blocks.slice(edge(i), edge(i + 1)));
  const [owners, distances] = [shared(Int32Array, rows), shared(Float64Array, rows)];
  return { ...packed, groups, owners, distances };
}

/** The centres, their sums with the errors of those, the model's copy, and a centre and a distance for each row. */
const workingBytes =
  (k: number) =>
  (rows: number, width: number): number =>
    4 * 8 * Math.min(k, rows) * width + 12 * rows + 8 * k;

/** Fits k-means on the session's threads. */
export const clusterEmbedded = Effect.fnUntraced(function* (
  table: StageTable,
  params: KMeansParams,
): Effect.fn.Return<Clustering, TypedsetError> {
  const { featuresCol, weightCol, maxIter, tol } = params;
  const cosine = params.distanceMeasure === "cosine";
  const packed = yield* packRows(table, { featuresCol, weightCol }, workingBytes(params.k));
  const work = workOn(packed, params.k);
  const { groups, owners, distances: leads, stored, width } = work;
  if (cosine && (yield* table.workers.map(normalizeKernel, groups, 4 * stored)).includes(false)) {
    return yield* table.failure(`column ${quoted(featuresCol)} ${NO_DIRECTION}`);
  }

  const centers = yield* firstCenters(table, work, params);
  const k = centers.squares.length;
  const size = centers.values.length;
  const tasks = groups.map((blocks) => ({ blocks, centers, tally: emptyTally(k, width) }));
  const tallies = tasks.map(({ tally }) => tally);
  const [passSteps, moveSteps] = [stored * k + size, size * (groups.length + 4)];

  // Between vectors of length 1, the cosine distance is half the squared distance.
  const enough = cosine ? Math.sqrt(2 * tol) : tol;
  let moves: Float64Array | undefined;
  let [numIter, converged] = [0, false];
  while (numIter < maxIter && !converged) {
    const passes = tasks.map((task) => ({ ...task, moves, owners, leads }));
    yield* table.workers.map(assignKernel, passes, passSteps);
    [moves] = yield* table.workers.map(moveKernel, [{ centers, tallies, cosine }], moveSteps);
    converged = longestOf(defined(moves)) <= enough;
    yield* table.progress(++numIter / (maxIter + 1));
  }

  const outcomes = yield* table.workers.map(outcomeKernel, tasks, passSteps);
  releaseBlocks(table.workers, packed.blocks);
  const total = (of: (outcome: Outcome) => number | undefined): number =>
    outcomes.reduce((sum, outcome) => sum + (of(outcome) ?? 0), 0);
  const trainingCost = total(({ cost }) => cost) / (cosine ? 2 : 1);
  yield* requireFinite(table, [trainingCost, ...centers.squares]);
  yield* table.progress(1);
  const clusterSizes = Array.from({ length: params.k }, (_, i) => total(({ sizes }) => sizes[i]));
  return {
    centers: Array.from({ length: k }, (_, i) => centers.values.slice(i * width, (i + 1) * width)),
    summary: { clusterSizes, trainingCost, numIter, converged },
  };
});

/** Rounds go on past `initSteps` while there are too few distinct candidates, and more to be had. */
const firstCenters = Effect.fnUntraced(function* (
  table: StageTable,
  { blocks, groups, owners, distances: costs, stored, rows, width }: Work,
  { k, initMode, initSteps, distanceMeasure, seed }: KMeansParams,
): Effect.fn.Return<Centers, TypedsetError> {
  const [atFirst, rounds] = initMode === "random" ? [k, 1] : [1, 1 + initSteps];
  let [drawn, fresh]: [number[], number[]] = [[], []];
  let weights: Float64Array;
  for (let round = 0; ; round++) {
    const count = round === 0 ? atFirst : 2 * k;
    const task = { fresh: gatherRows(blocks, fresh), earlier: drawn.length, owners, costs };
    const results = yield* table.workers.map(
      roundKernel,
      groups.map((group) => ({ ...task, blocks: group, count, seed })),
      (stored + width) * fresh.length + 10 * rows,
    );
    drawn = drawn.concat(fresh);
    weights = Float64Array.from(drawn, (_, i) =>
      results.reduce((sum, result) => sum + (result.weights[i] ?? 0), 0),
    );
    const draws = results.flatMap((result) => result.draws);
    fresh = earliest(draws, count).map(({ row }) => row);
    const distinct = weights.filter((weight) => weight > 0).length;
    if (fresh.length === 0 || (round >= rounds && distinct >= k)) break;
  }
  if (drawn.length === 0) return yield* noWeight(table);

  const candidates = { ...gatherRows(blocks, drawn), weights };
  const choice = { candidates, k, cosine: distanceMeasure === "cosine", seed };
  const steps = 30 * Math.min(k, drawn.length) * (candidates.values.length + width);
  return defined((yield* table.workers.map(chooseKernel, [choice], steps))[0]);
});
