import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { Session } from "typedset";
import { z } from "zod";
import { job, type Job, type Open } from "../../harness/job.js";
import { assembled, learners } from "../learners/learners.js";
import { Order } from "../orders/order.js";

export interface Input {
  readonly rows: number;
  readonly orders: string;
  readonly points: string;
}

/** Jobs that read a file, so that the engine holds no table and the peak is the job's own. */
export const open: Open<Input> = async ({ rows, threads, ...paths }) => {
  const session = await Session.open({ threads });
  const orders = session.read.parquet(paths.orders, { schema: Order });
  const points = assembled(session.read.parquet(paths.points));

  async function iterate(): Promise<void> {
    let next = 0;
    for await (const { id } of orders) if (id === next) next++;
    assert.equal(next, rows);
  }

  function write(format: "csv" | "json" | "parquet"): Job {
    const path = `orders.${format}`;
    const schema = z.object({ id: z.int() });
    return job({
      run: () => orders.write[format](path),
      async answer() {
        assert.equal(await session.read[format](path, { schema }).count(), rows);
      },
      after: () => rmSync(path),
    });
  }

  const fits = Object.entries(learners).map(([name, fit]): [string, Job] => [
    name,
    job({ run: () => fit(points), answer: () => undefined }),
  ]);
  return {
    idle: { run: () => orders.count() },
    iterate: { run: iterate },
    writeCsv: write("csv"),
    writeJson: write("json"),
    writeParquet: write("parquet"),
    ...Object.fromEntries(fits),
  };
};
