import type { Goal, Suite } from "../../harness/suite.js";

const program = "parallel/typedset.ts";
const goals: Goal[] = [[{ name: "One thread", program, input: { threads: 1 } }, 1.7]];

export const parallelSuite: Suite = {
  name: "parallel",
  ours: { name: "Two threads", program, input: { threads: 2 } },
  works: [
    { job: "many", title: "A CPU-heavy function, 100,000 rows", goals },
    { job: "few", title: "The same, 1,000 slow rows", goals },
  ],
  prepare: () => Promise.resolve({}),
};
