import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import { defined } from "../../engine/errors/defined.js";
import type { TypedsetError } from "../../engine/errors/errors.js";
import { shared } from "../../engine/workers/kernel.js";
import { noRows } from "../input/refusals.js";
import type { StageTable } from "../stage/stage-table.js";
import type { Factorisation } from "./als-model.js";
import type { ALSParams } from "./als-options.js";
import { type Grouped, groupKernel, numberKernel } from "./group-ratings.js";
import { type Ratings, tooLarge } from "./ratings.js";
import { gramKernel, solveKernel } from "./solve-factors.js";

/** Twelve as the rows are read, and eight in the groups of each side. */
const BYTES_PER_RATING = 28;
const MOST_RATINGS = 2 ** 31 - 1;
/** A user's equations must fit in WebAssembly's memory, whose addresses have 32 bits. */
const MOST_RANK = 23_000;
/** The parts in which a Gram matrix is summed. They do not depend on the number of threads. */
const GRAM_PARTS = 16;

/** Fits ALS on the session's threads. */
export const factoriseEmbedded = Effect.fnUntraced(function* (
  ratings: Ratings,
  params: ALSParams,
): Effect.fn.Return<Factorisation, TypedsetError> {
  const { table, rows, ids } = ratings;
  const { rank, maxIter } = params;
  const matrices = 3 * table.workers.size + (params.implicitPrefs ? GRAM_PARTS : 0);
  yield* table.requireMemory(
    rows * BYTES_PER_RATING + ids * (12 + 8 * rank) + matrices * 8 * rank ** 2,
  );
  if (rows > MOST_RATINGS) {
    return yield* table.failure(
      "there are over 2 billion ratings. Fit on a sample, or use a cluster.",
    );
  }
  if (rank > MOST_RANK) {
    return yield* table.failure(`a rank over ${MOST_RANK} needs a cluster. Choose a lower one.`);
  }

  const sides = yield* groupRatings(ratings, params);
  const [users, items] = [defined(sides[0]), defined(sides[1])];
  for (let iteration = 1; iteration <= maxIter; iteration++) {
    yield* solveSide(table, items.grouped, users.grouped.factors, params);
    yield* solveSide(table, users.grouped, items.grouped.factors, params);
    yield* table.progress(iteration / maxIter);
  }
  return {
    users: { ids: users.ids, values: new Float32Array(users.grouped.factors) },
    items: { ids: items.ids, values: new Float32Array(items.grouped.factors) },
  };
});

const columnsFor = (rows: number): [Int32Array, Int32Array, Float32Array] => [
  shared(Int32Array, rows),
  shared(Int32Array, rows),
  shared(Float32Array, rows),
];

/** Reads the users, the items and the ratings into memory that threads share. */
const packRatings = Effect.fnUntraced(function* ({ table, rows }: Ratings) {
  let [columns, count] = [columnsFor(rows), 0];
  yield* Stream.runForEach(table.batches(), ({ data, numRows }) =>
    Effect.sync(() => {
      // A table that is drawn at random can have more rows than were counted.
      if (count + numRows > columns[0].length) {
        const earlier = columns;
        columns = columnsFor(Math.ceil(1.25 * (count + numRows)));
        columns.forEach((column, i) => column.set(earlier[i] ?? []));
      }
      columns.forEach((column, i) => {
        const values = defined(data.children[i]).values as Int32Array | Float64Array;
        column.set(values.subarray(0, numRows), count);
      });
      count += numRows;
    }),
  );
  if (count === 0) return yield* noRows(table);
  return columns.map((column) => column.subarray(0, count)) as typeof columns;
});

/** The users' side, then the items'. */
const groupRatings = Effect.fnUntraced(function* (surveyed: Ratings, { rank, seed }: ALSParams) {
  const { workers } = surveyed.table;
  const [users, items, ratings] = yield* packRatings(surveyed);
  const distinct = yield* workers.map(numberKernel, [users, items], 100 * ratings.length);
  const tasks = distinct.map((ids, side) => {
    const [owners, partners] = side === 0 ? [users, items] : [items, users];
    return { ids, owners, partners, ratings, rank, seed, side };
  });
  const steps = 20 * (ratings.length + surveyed.ids * rank);
  const sides = yield* workers.map(groupKernel, tasks, steps);
  return sides.map((grouped, side) => ({ ids: defined(distinct[side]), grouped }));
});

/** Half an iteration. Each one's solve stands alone, so the cut into tasks changes nothing. */
const solveSide = Effect.fnUntraced(function* (
  table: StageTable,
  side: Grouped,
  others: Float32Array,
  params: ALSParams,
) {
  const { rank } = params;
  const gram = params.implicitPrefs ? yield* gramOf(table, others, rank) : undefined;
  const count = side.starts.length - 1;
  const stepsBefore = (own: number): number => ((side.starts[own] ?? 0) + own * rank) * rank ** 2;
  const share = stepsBefore(count) / (2 * table.workers.size);
  const tasks = [];
  for (let from = 0, to = 1; to <= count; to++) {
    if (to < count && stepsBefore(to) - stepsBefore(from) < share) continue;
    tasks.push({ side, from, to, others, gram, params });
    from = to;
  }
  const finite = yield* table.workers.map(solveKernel, tasks, stepsBefore(count));
  if (finite.includes(false)) return yield* Effect.fail(tooLarge(table));
});

function gramOf(
  { workers }: StageTable,
  factors: Float32Array,
  rank: number,
): Effect.Effect<Float64Array, TypedsetError> {
  const size = Math.ceil(factors.length / rank / GRAM_PARTS) * rank;
  const parts = Array.from({ length: Math.ceil(factors.length / size) }, (_, i) => ({
    factors: factors.subarray(i * size, (i + 1) * size),
    rank,
  }));
  return Effect.map(workers.map(gramKernel, parts, factors.length * rank), (sums) =>
    sums.reduce((total, sum) => total.map((element, i) => element + (sum[i] ?? 0))),
  );
}
