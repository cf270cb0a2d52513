// A sort, a join, a group and an Rdd's shuffle of data ten times memoryLimit.
// npm run bench:spill -- [megabytes]
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { megabytes } from "./harness/report.js";
import { asChild, inChild, type Peak } from "./spill/in-child.js";
import { type JobName, ROW_BYTES } from "./spill/jobs.js";
import { type Outcome, runJob, type Settings } from "./spill/run-job.js";

const TIMES_THE_LIMIT = 10;

const reportOf = (name: JobName, settings: Settings): Outcome & Peak =>
  inChild(import.meta.url, name, settings) as Outcome & Peak;

function measure(folder: string, limit: number): void {
  const rows = 2 * Math.ceil((TIMES_THE_LIMIT * limit * 1e6) / ROW_BYTES / 2);
  const settings = { folder, rows, memoryLimit: `${limit}MB` };
  reportOf("generate", settings);
  const stored = megabytes(statSync(join(folder, "items.parquet")).size);
  console.log(`${rows} rows, ${megabytes(rows * ROW_BYTES)} (${stored} as Parquet).`);
  console.log(`memoryLimit ${limit} MB.\n`);
  console.log("| Job | Time | Peak RSS | Over idle | Peak temp files | Temp files left |");
  console.log(`|${" --- |".repeat(6)}`);
  let idleBytes: number | undefined;
  for (const name of ["idle", "sort", "join", "group", "shuffle"] as const) {
    const report = reportOf(name, settings);
    const { seconds, peakBytes, peakTempBytes, filesLeft } = report;
    idleBytes ??= peakBytes;
    const sizes = [peakBytes, peakBytes - idleBytes, peakTempBytes].map(megabytes);
    console.log(`| ${[name, `${seconds.toFixed(0)} s`, ...sizes, filesLeft].join(" | ")} |`);
    if (filesLeft > 0) process.exitCode = 1;
  }
}

if (!(await asChild(runJob))) {
  const folder = mkdtempSync(join(tmpdir(), "spill-"));
  try {
    measure(folder, Number(process.argv[2] ?? 200));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
