// How time and memory grow from 1M rows to 10M.
// npm run bench:growth -- [JOB ...]
import { availableParallelism } from "node:os";
import { parseArgs } from "node:util";
import { enter } from "./harness/contestant.js";
import type { Reply } from "./harness/job.js";
import { megabytes, tableHead, tableRow } from "./harness/report.js";
import { setStage } from "./harness/stage.js";
import { summarize } from "./harness/timing.js";
import { eventsSuite } from "./suites/events/suite.js";
import type { Input } from "./suites/growth/typedset.js";
import { FEATURES } from "./suites/learners/parameters.js";
import { pointsFile } from "./suites/learners/points.js";
import { learnersSuite } from "./suites/learners/suite.js";
import { ordersFile } from "./suites/orders/suite.js";
import { ratingsSuite } from "./suites/ratings/suite.js";

const [FEW, MANY] = [1_000_000, 10_000_000];
const threads = availableParallelism();

const fromFiles = async (rows: number): Promise<Input> => ({
  rows,
  orders: await ordersFile(rows, "ascii"),
  points: await pointsFile(0, rows),
});

interface Growing {
  readonly job: string;
  readonly program: string;
  readonly input: (rows: number) => Promise<object>;
  /** A row's features and label, as doubles. */
  readonly rowBytes?: number;
}

const none = { defer: (): void => undefined };
const onFiles = { program: "growth/typedset.ts", input: fromFiles };
const all: Growing[] = [
  ...["idle", "iterate", "writeCsv", "writeJson", "writeParquet"].map((job) => ({
    job,
    ...onFiles,
  })),
  ...learnersSuite.works.map(({ job }) => ({
    job,
    ...onFiles,
    rowBytes: 8 * (FEATURES.length + 1),
  })),
  {
    job: "als",
    program: ratingsSuite.ours.program,
    input: (rows) => ratingsSuite.prepare({ threads, scale: rows / FEW }, none),
  },
  ...eventsSuite.works.map(({ job }) => ({
    job,
    program: eventsSuite.ours.program,
    input: (rows: number) => eventsSuite.prepare({ threads, scale: rows / MANY }, none),
  })),
];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { dist: { type: "string" } },
});
using stage = await setStage(values.dist);

/** In a new process: the peak of a first run, and the time of later ones, which are warm. */
async function measure({ job, program, input }: Growing, rows: number): Promise<Reply> {
  const settings = { threads, scale: 1, ...(await input(rows)) };
  const contestant = await enter({ name: job, program }, settings, stage);
  const first = await contestant.ask({ job, wantsAnswer: true });
  const times: number[] = [];
  for (let round = 0; round < (first.ms > 1500 ? 1 : 3); round++) {
    times.push((await contestant.ask({ job, wantsAnswer: false })).ms);
  }
  await contestant.stop();
  return { ms: summarize(times).median, peakBytes: first.peakBytes };
}

console.log(
  tableHead("Job", "Time, 1M", "10M", "Ratio", "Peak, 1M", "10M", "Its growth over the data's"),
);
for (const each of all.filter(({ job }) => positionals.length === 0 || positionals.includes(job))) {
  const [few, many] = [await measure(each, FEW), await measure(each, MANY)];
  const grown = (many.peakBytes - few.peakBytes) / (MANY - FEW) / (each.rowBytes ?? NaN);
  console.log(
    tableRow([
      each.job,
      ...[few, many].map(({ ms }) => `${ms.toFixed(0)} ms`),
      (many.ms / few.ms).toFixed(1),
      ...[few, many].map(({ peakBytes }) => megabytes(peakBytes)),
      each.rowBytes === undefined ? "" : grown.toFixed(2),
    ]),
  );
}
