import type { Contestant } from "./contestant.js";
import type { Reply } from "./job.js";
import { summarize, type Timing } from "./timing.js";

/** How long a piece of work is repeated. */
export interface Effort {
  readonly rounds: number;
  /** A side that has been timed for this long in all stops early, but not before 2 rounds. */
  readonly enoughMs: number;
}

export interface Measured extends Timing {
  readonly peakBytes: number;
  readonly answer: unknown;
}

/** Takes each side's answer in a round that also warms it up, and then times the sides in turns. */
export async function measure(
  job: string,
  contestants: readonly Contestant[],
  { rounds, enoughMs }: Effort,
): Promise<Measured[]> {
  const entries: { contestant: Contestant; answer: unknown; runs: Reply[] }[] = [];
  for (const contestant of contestants) {
    const first = await contestant.ask({ job, wantsAnswer: true });
    // So long a run is warm for nearly all of its time, and counts.
    entries.push({ contestant, answer: first.answer, runs: first.ms > enoughMs ? [first] : [] });
  }
  for (let round = 0; round < rounds; round++) {
    for (const { contestant, runs } of entries) {
      const spent = runs.reduce((total, { ms }) => total + ms, 0);
      if (runs.length < 2 || spent < enoughMs) {
        runs.push(await contestant.ask({ job, wantsAnswer: false }));
      }
    }
  }
  return entries.map(({ answer, runs }) => ({
    ...summarize(runs.map(({ ms }) => ms)),
    peakBytes: Math.max(...runs.map(({ peakBytes }) => peakBytes)),
    answer,
  }));
}
