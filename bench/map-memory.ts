// Peak memory as ever more rows pass through map into a file, under the default memoryLimit.
// npm run bench:map-memory -- [millions of rows ...]
import { strict as assert } from "node:assert";
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { f, Session } from "typedset";
import { z } from "zod";
import { megabytes } from "./harness/report.js";
import { asChild, inChild, type Peak } from "./spill/in-child.js";

const Item = z.object({ id: z.int(), share: z.number(), text: z.string() });
const FORMATS = ["parquet", "csv"] as const;
type Format = (typeof FORMATS)[number];

async function write(format: Format, path: string, rows: number): Promise<{ seconds: number }> {
  await using session = await Session.open();
  const items = session.range(rows).map(Item, ({ id }) => ({
    id,
    share: id / rows,
    text: `item ${id} of lot ${(id * 2654435761) % 2 ** 32}`,
  }));
  const start = performance.now();
  await items.write[format](path);
  return { seconds: (performance.now() - start) / 1000 };
}

/** Checks that a file has each row in its place. */
async function check(session: Session, format: Format, path: string, rows: number): Promise<void> {
  const items = session.read[format](path, { schema: Item });
  const placed = items
    .withColumn("position", () => f.monotonicallyIncreasingId())
    .filter((c) => c.id.eq(c.position));
  assert.deepEqual([await items.count(), await placed.count()], [rows, rows]);
}

async function measure(folder: string, millions: readonly number[]): Promise<void> {
  await using session = await Session.open();
  console.log("| Format | Rows | File | Time | Peak RSS | Against the fewest rows |");
  console.log(`|${" --- |".repeat(6)}`);
  for (const format of FORMATS) {
    let firstBytes: number | undefined;
    for (const rows of millions.map((each) => each * 1e6)) {
      const path = join(folder, `items.${format}`);
      const report = inChild(import.meta.url, format, path, rows) as Peak & { seconds: number };
      await check(session, format, path, rows);
      firstBytes ??= report.peakBytes;
      const cells = [
        ...[format, rows, megabytes(statSync(path).size), `${report.seconds.toFixed(0)} s`],
        ...[megabytes(report.peakBytes), (report.peakBytes / firstBytes).toFixed(2)],
      ];
      console.log(`| ${cells.join(" | ")} |`);
      rmSync(path);
    }
  }
}

if (!(await asChild(write))) {
  const millions = process.argv.slice(2).map(Number);
  const folder = mkdtempSync(join(tmpdir(), "map-memory-"));
  try {
    await measure(folder, millions.length > 0 ? millions : [1, 10, 30]);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
