import { job, type Job } from "../../harness/job.js";

/** A query run many times, one after another, and each time with a limit that is new. */
export function repeated(times: number, query: (limit: number) => Promise<object[]>): Job {
  let limit = 0;
  return job({
    async run() {
      const results: object[][] = [];
      for (let i = 0; i < times; i++) results.push(await query((limit += 1 / 64)));
      return results;
    },
    answer: (results) => results.map((rows) => rows.map(Object.values)),
  });
}
