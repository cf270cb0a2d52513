import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { type Dataset, f, type RowOf, Session } from "typedset";
import { z } from "zod";
import { connect } from "../../harness/driver.js";
import { job, type Job, type Open } from "../../harness/job.js";
import { touch } from "../../harness/touch.js";
import type { Input } from "./suite.js";

const Click = z.object({
  id: z.int(),
  time: z.date(),
  page: z.string(),
  seconds: z.number(),
});
type Click = RowOf<typeof Click>;

interface Total {
  window: { start: Date; end: Date };
  page: string;
  clicks: number;
  seconds: number;
  last: number;
}

const longVisits = <M extends "batch" | "stream">(
  all: Dataset<Click, M>,
): Dataset<Click & { minutes: number }, M> =>
  all
    .filter((c) => c.seconds.gte(25))
    .withColumns((c) => ({ minutes: c.seconds.div(60), page: f.upper(c.page) }));

const totalsByWindow = <M extends "batch" | "stream">(all: Dataset<Click, M>): Dataset<Total, M> =>
  all
    .withWatermark("time", "2 minutes")
    .withColumn("window", (c) => f.window(c.time, "10 minutes"))
    .groupBy("window", "page")
    .agg((c) => ({ clicks: f.count(), seconds: f.sum(c.seconds), last: f.max(c.id) }));

type Format = "csv" | "parquet";

/** Each side reads the same folder and writes Parquet. The stream takes a file a batch. */
export const open: Open<Input & { readonly isStream: boolean }> = async (input) => {
  const session = await Session.open({ threads: input.threads });
  const connection = await connect(input.threads);
  const folder = mkdtempSync(resolve("streams-"));
  const [out, checkpoint] = [join(folder, "out"), join(folder, "checkpoint")];

  async function stream(format: Format, isStateful: boolean): Promise<void> {
    const all = session.readStream[format](input[format], { schema: Click, maxFilesPerTrigger: 1 });
    const options = { checkpoint, trigger: "availableNow" } as const;
    await using query = await (isStateful
      ? totalsByWindow(all).writeStream.parquet(out, options)
      : longVisits(all).writeStream.parquet(out, options));
    await query.awaitTermination();
  }

  async function batch(format: Format, isStateful: boolean): Promise<void> {
    const all = session.read[format](input[format], { schema: Click });
    await (isStateful
      ? totalsByWindow(all).write.parquet(out)
      : longVisits(all).write.parquet(out));
  }

  const written = (format: Format, isStateful: boolean): Job =>
    job({
      before() {
        for (const name of readdirSync(input[format])) touch(join(input[format], name));
      },
      run: () => (input.isStream ? stream : batch)(format, isStateful),
      async answer() {
        // The window of the last click never closes, so the stream does not write it.
        const closed = isStateful ? `WHERE last < ${input.lastId}` : "";
        const sql = `SELECT count(*), sum(hash(t))::VARCHAR FROM read_parquet($1) t ${closed} HAVING count(*) > 0`;
        return (await connection.runAndReadAll(sql, [join(out, "*.parquet")])).getRows();
      },
      after() {
        for (const path of [out, checkpoint]) rmSync(path, { recursive: true, force: true });
      },
    });

  return {
    csvFilter: written("csv", false),
    parquetFilter: written("parquet", false),
    csvWindows: written("csv", true),
    parquetWindows: written("parquet", true),
  };
};
