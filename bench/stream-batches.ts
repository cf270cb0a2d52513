// Memory, state, disk and time over many batches of a query with a watermark and a checkpoint.
// npm run bench:stream-batches -- [batches] [rows a file] [keep]
// Each file makes a batch, and then one of no rows that closes windows. A file is removed once it
// has been read, unless "keep" is given.
import { strict as assert } from "node:assert";
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { f, Session } from "typedset";
import { z } from "zod";
import { summarize } from "./harness/timing.js";
import { settledMemory } from "./settled-memory.js";

const ROUNDS = 10;
const PAGES = 50;
const START = Date.UTC(2024, 0, 1);
const FILE_MS = 10_000;
const WINDOW_MS = 60_000;
const DELAY_MS = 120_000;

const Click = z.object({ time: z.date(), page: z.int32() });
const Total = z.object({ clicks: z.int() });

const [batches = 10_000, rowsAFile = 200] = process.argv.slice(2, 4).map(Number);
const keepsFiles = process.argv[4] === "keep";
if (!(batches >= 4 * ROUNDS) || !(rowsAFile >= 1)) {
  throw new Error(`Give ${4 * ROUNDS} batches or more, and at least one row a file.`);
}

/** The times of a file's clicks, which reach back into the two files before it. */
const timesOf = (file: number): number[] =>
  Array.from({ length: rowsAFile }, (_, i) => START + file * FILE_MS - ((i * 7919) % 20_000));

function deliver(folder: string, file: number): string {
  const lines = timesOf(file).map((time, i) => `${new Date(time).toISOString()},${i % PAGES}\n`);
  const [hidden, path] = [join(folder, ".arriving"), join(folder, `${file}.csv`)];
  writeFileSync(hidden, `time,page\n${lines.join("")}`);
  renameSync(hidden, path);
  return path;
}

function sizesOfFiles(folder: string): number[] {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" });
  const entries = names.map((name) => statSync(join(folder, name)));
  return entries.filter((entry) => entry.isFile()).map(({ size }) => size);
}

/** How many of the clicks in so many files are in windows that have closed. */
function closedClicks(files: number): number {
  const watermark = START + (files - 1) * FILE_MS - DELAY_MS;
  const end = watermark - (watermark % WINDOW_MS);
  let count = 0;
  for (let file = 0; file < files; file++) {
    count += timesOf(file).filter((time) => time < end).length;
  }
  return count;
}

const folder = mkdtempSync(join(tmpdir(), "stream-batches-"));
const [input, out, checkpoint] = [join(folder, "in"), join(folder, "out"), join(folder, "state")];
try {
  mkdirSync(input);
  await using session = await Session.open({ remote: false });
  await using query = await session.readStream
    .csv(input, { schema: Click })
    .withWatermark("time", `${DELAY_MS} milliseconds`)
    .withColumn("window", (c) => f.window(c.time, `${WINDOW_MS} milliseconds`))
    .groupBy("window", "page")
    .agg(() => ({ clicks: f.count() }))
    .writeStream.parquet(out, { checkpoint });

  const heads = ["Batches", "Files read", "Median ms a batch", "Most state rows"];
  heads.push("Checkpoint, kB", "Its files", "Heap, MB", "Buffers, MB", "RSS, MB");
  console.log(`| ${heads.join(" | ")} |\n|${" --- |".repeat(heads.length)}`);
  const batchesRun = (): number => (query.lastProgress?.batchId ?? -1) + 1;
  let files = 0;
  for (let round = 1; round <= ROUNDS; round++) {
    const times: number[] = [];
    let stateRows = 0;
    while (batchesRun() < (round * batches) / ROUNDS) {
      const before = batchesRun();
      const path = deliver(input, files++);
      const start = performance.now();
      await query.processAllAvailable();
      assert.ok(batchesRun() > before, "A file made no batch.");
      times.push((performance.now() - start) / (batchesRun() - before));
      stateRows = Math.max(stateRows, query.lastProgress?.numStateRows ?? 0);
      if (!keepsFiles) rmSync(path);
    }
    const sizes = sizesOfFiles(checkpoint);
    const { heapUsed, external, rss } = await settledMemory();
    const cells = [
      ...[batchesRun(), files],
      ...[summarize(times).median.toFixed(1), stateRows],
      ...[(sizes.reduce((sum, size) => sum + size, 0) / 1e3).toFixed(1), sizes.length],
      ...[heapUsed, external, rss].map((bytes) => (bytes / 1e6).toFixed(1)),
    ];
    console.log(`| ${cells.join(" | ")} |`);
  }
  await query.stop();

  const expected = closedClicks(files);
  assert.notEqual(expected, 0, "No window has closed. Give more batches.");
  const written = session.read.parquet(out, { schema: Total });
  assert.deepEqual(await written.agg((c) => ({ all: f.sum(c.clicks) })).collect(), [
    { all: expected },
  ]);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
