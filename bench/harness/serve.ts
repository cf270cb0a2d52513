// The process of a side that is written for Node.
import { createWriteStream } from "node:fs";
import { createInterface } from "node:readline";
import { setImmediate } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import type { Job, Open, Reply, Request } from "./job.js";
import { forgetPeak, peakBytes } from "./peak-memory.js";
import type { Settings } from "./suite.js";

async function perform(job: Job, wantsAnswer: boolean): Promise<Reply> {
  await job.before?.();
  // No run pays for the garbage of the last. Native memory is freed a turn after a collection.
  globalThis.gc?.();
  await setImmediate();
  forgetPeak();
  const start = performance.now();
  const result = await job.run();
  const ms = performance.now() - start;
  const measured = { ms, peakBytes: job.peakBytes?.(result) ?? peakBytes() };
  const answer = wantsAnswer ? await (job.answer ? job.answer(result) : result) : undefined;
  await job.after?.(result);
  return { ...measured, answer };
}

const plain = (_: string, value: unknown): unknown =>
  typeof value === "bigint" ? Number(value) : value;

const [program = "", input = ""] = process.argv.slice(2);
const { open } = (await import(pathToFileURL(program).href)) as { open: Open };
const jobs = await open(JSON.parse(input) as Settings);
const replies = createWriteStream("", { fd: 3 });
replies.write("{}\n");
for await (const line of createInterface(process.stdin)) {
  const request = JSON.parse(line) as Request;
  const job = jobs[request.job];
  if (job === undefined) throw new Error(`${program} has no job named ${request.job}.`);
  replies.write(`${JSON.stringify(await perform(job, request.wantsAnswer), plain)}\n`);
}
process.exit();
