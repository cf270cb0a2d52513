// Times typedset beside its peers. docs/performance.md has the method.
import { availableParallelism, cpus } from "node:os";
import { parseArgs } from "node:util";
import { installNodePeers } from "./harness/install.js";
import { isMissed, outcomeRow, outcomesHead } from "./harness/report.js";
import { runSuite } from "./harness/run-suite.js";
import { setStage } from "./harness/stage.js";
import type { Suite } from "./harness/suite.js";
import { suites } from "./suites/index.js";

const { values: flags, positionals: wanted } = parseArgs({
  allowPositionals: true,
  options: {
    short: { type: "boolean", default: false },
    peer: { type: "string", default: "" },
    rounds: { type: "string" },
    threads: { type: "string", default: String(availableParallelism()) },
    dist: { type: "string" },
  },
});
const form = flags.short
  ? { scale: 0.02, rounds: 2, enoughMs: 1000 }
  : { scale: 1, rounds: 5, enoughMs: 20_000 };
const settings = {
  ...form,
  rounds: Number(flags.rounds ?? form.rounds),
  threads: Number(flags.threads),
};

/** The works that are wanted, by `SUITE` or `SUITE/JOB`, each with the peers that are. */
function narrowed(suite: Suite): Suite {
  const isWanted = (job: string): boolean =>
    wanted.length === 0 || wanted.includes(suite.name) || wanted.includes(`${suite.name}/${job}`);
  const works = suite.works
    .filter(({ job }) => isWanted(job))
    .map((work) => ({
      ...work,
      goals: work.goals.filter(([{ name }]) =>
        name.toLowerCase().includes(flags.peer.toLowerCase()),
      ),
    }));
  return { ...suite, works };
}

const known = suites.flatMap(({ name, works }) => [
  name,
  ...works.map(({ job }) => `${name}/${job}`),
]);
const unknown = wanted.find((name) => ![...known, "types"].includes(name));
if (unknown !== undefined)
  throw new Error(`No work is named ${unknown}. There is: ${known.join(", ")}, types.`);

await installNodePeers();
using stage = await setStage(flags.dist);

console.log(
  `Node ${process.version}, ${settings.threads} threads of ${cpus()[0]?.model ?? "a CPU"}.`,
);
console.log(`Medians of ${settings.rounds} rounds, with the range.`);
if (flags.short)
  console.log(
    "The short form has a fiftieth of the rows, so its ratios are no test of the targets.",
  );
console.log(`\n${outcomesHead}`);
for (const suite of suites.map(narrowed).filter(({ works }) => works.length > 0)) {
  for await (const outcome of runSuite(suite, settings, stage)) {
    console.log(outcomeRow(outcome, settings.rounds));
    if (outcome.agreement instanceof Error || (isMissed(outcome) && !flags.short))
      process.exitCode = 1;
  }
}

if (wanted.length === 0 || wanted.includes("types")) {
  const { countInstantiations, MOST_INSTANTIATIONS: most } = await import("./types.js");
  const count = countInstantiations(stage.dist);
  console.log(
    `\n100 steps on 80 columns take ${count} type instantiations. The target is under ${most}.`,
  );
  if (count >= most) process.exitCode = 1;
}
