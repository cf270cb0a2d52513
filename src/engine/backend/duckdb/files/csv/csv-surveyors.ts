import * as Effect from "effect/Effect";
import * as Semaphore from "effect/Semaphore";
import type { Surveyors } from "../../../../files/csv/csv-stretches.js";
import {
  type Stretch,
  type StretchNotes,
  surveyStretchKernel,
} from "../../../../files/csv/survey-stretch.js";
import { isInlined } from "../../../../workers/start-worker.js";
import type { WorkerPool } from "../../../../workers/worker-pool.js";

const LEAST_BYTES = 64 * 2 ** 20;
/** Each takes over 10 MB until the session ends, and so many already outrun a disk. */
const MOST_THREADS = 8;

/**
 * A session's workers, if they are more than one thread, for all the files of one read. Should they
 * fail, or not even start, the survey goes on without them.
 */
export function surveyorsOf(workers: WorkerPool | undefined): Surveyors | undefined {
  if (workers === undefined || workers.size < 2 || isInlined) return undefined;
  const count = Math.min(workers.size, MOST_THREADS);
  const turns = Semaphore.makeUnsafe(count);
  const survey = (stretch: Stretch): Effect.Effect<(StretchNotes | undefined)[], unknown> =>
    turns.withPermit(workers.map(surveyStretchKernel, [stretch], Infinity));
  return {
    count,
    leastBytes: LEAST_BYTES,
    run: (stretches, signal) =>
      Effect.forEach(stretches, survey, { concurrency: count }).pipe(
        Effect.map((notes) => notes.flat()),
        Effect.catchCause(() => Effect.succeed([undefined])),
        (notes) => Effect.runPromise(notes, { signal }),
      ),
  };
}
