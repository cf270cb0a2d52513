// Runs seeded jobs, and prints what is held before and after them. It never calls process.exit.
import { once } from "node:events";
import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  readlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { Worker } from "node:worker_threads";
import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import { Session } from "typedset";
import { drawJobs, runJobs, warmUp, writeInput } from "../../bench/leaks/run-jobs.js";
import { decodeTuples } from "../../src/engine/batches/decode.js";
import { types } from "../../src/engine/types/data-type.js";
import { randomFor } from "../../src/ml/numerics/random.js";

const [folder, count, seed] = process.argv.slice(2);
const [tempDir, outDir] = ["temp", "out"].map((name) => join(folder, name));
mkdirSync(outDir);
const file = writeInput(folder);

// On Node 24, tsx starts a thread for the first file that it has not cached. That one is not ours.
const uncached = join(folder, "uncached.mts");
writeFileSync(uncached, `export const path: string = ${JSON.stringify(uncached)};`);
await import(pathToFileURL(uncached).href);
await nextTurn();

const workers = new Set();
process.on("worker", (worker) => workers.add(worker.once("exit", () => workers.delete(worker))));

/** A thread that is stopped while tsx looks through its cache leaves that open. Built code has no tsx. */
function isLoaderCache(descriptor: string) {
  try {
    return /\/tsx-\w+(\/|$)/.test(readlinkSync(join("/dev/fd", descriptor)));
  } catch {
    return false;
  }
}

/** What the process holds. A handle that is closing is gone a turn of the loop later. */
async function heldByProcess() {
  for (let i = 0; i < 3; i++) await nextTurn();
  return {
    workers: workers.size,
    threads: existsSync("/proc/self/task") ? readdirSync("/proc/self/task").length : workers.size,
    handles: process.getActiveResourcesInfo().length,
    descriptors: readdirSync("/dev/fd").filter((each) => !isLoaderCache(each)).length,
  };
}

/** What an open session holds, as DuckDB and the disk tell it. Its idle threads may stay. */
async function heldBy(session: Session) {
  const fields = [{ name: "n", type: types.long, nullable: false }];
  const ask = async (sql: string) => {
    const batches = session.range(1)["~frame"].engine.backend.run({ sql, fields }, "whole");
    return decodeTuples((await Effect.runPromise(Stream.runCollect(batches)))[0], fields)[0][0];
  };
  // Idle connections are kept up to a bound. Filled to it, they add the same to every count.
  await Promise.all(Array.from({ length: 16 }, () => ask("SELECT 1::BIGINT")));
  const entries = (path: string) => readdirSync(path, { recursive: true });
  return {
    connections: await ask("SELECT count::BIGINT FROM duckdb_connection_count()"),
    tables: await ask("SELECT count(*) FROM duckdb_tables()"),
    tempFiles: entries(tempDir).length,
    outFiles: entries(outDir).length,
    handles: (await heldByProcess()).handles,
  };
}

async function withSession(use) {
  const session = await Session.open({ tempDir, threads: 2 });
  return use(session).finally(() => session.stop());
}

await withSession((session) => runJobs({ session, file, outDir }, warmUp));
const before = await heldByProcess();

const open = await withSession(async (session) => {
  const fresh = await heldBy(session);
  const jobs = drawJobs(Number(count), randomFor(Number(seed)));
  const ends = Object.fromEntries(await runJobs({ session, file, outDir }, jobs));
  const used = await heldBy(session);
  const idleWorkers = workers.size;
  const rows = await session.range(5).count();

  // Now one of everything is held on purpose, to show that each count would tell.
  const cached = session.range(1).cache();
  await cached.count();
  const loop = session.read.csv(file).crossJoin(session.range(1e9).rename({ id: "n" }).toDF());
  const reading = loop.toLocalIterator();
  await reading.next();
  mkdirSync(join(outDir, "stray"));
  const timer = setInterval(() => undefined, 1000);
  const leaking = await heldBy(session);
  clearInterval(timer);
  await Promise.all([reading.return(), cached.unpersist()]);
  return { ends, fresh, used, leaking, idleWorkers, rows };
});
const after = await heldByProcess();

const descriptor = openSync(file, "r");
const worker = new Worker("setInterval(() => {}, 1000)", { eval: true, execArgv: [] });
await once(worker, "online");
const timer = setInterval(() => undefined, 1000);
const leaking = await heldByProcess();
clearInterval(timer);
closeSync(descriptor);
await worker.terminate();

const stopped = { before, after, leaking, tempFiles: readdirSync(tempDir) };
console.log(JSON.stringify({ open, stopped }));
