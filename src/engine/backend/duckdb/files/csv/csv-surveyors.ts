import * as Effect from "effect/Effect";
import type { Surveyors } from "../../../../files/csv/csv-stretches.js";
import { surveyStretchKernel } from "../../../../files/csv/survey-stretch.js";
import { isInlined } from "../../../../workers/start-worker.js";
import type { WorkerPool } from "../../../../workers/worker-pool.js";

const LEAST_BYTES = 64 * 2 ** 20;

/** A session's workers, if they are more than one thread. Should they fail, the survey goes on without them. */
export function surveyorsOf(workers: WorkerPool | undefined): Surveyors | undefined {
  if (workers === undefined || workers.size < 2 || isInlined) return undefined;
  return {
    count: workers.size,
    leastBytes: LEAST_BYTES,
    run(stretches, signal) {
      const notes = workers.map(surveyStretchKernel, stretches, Infinity);
      return Effect.runPromise(
        Effect.orElseSucceed(notes, () => [undefined]),
        { signal },
      );
    },
  };
}
