import { f, Session } from "typedset";
import { held } from "../../harness/held.js";
import { job, type Job, type Open } from "../../harness/job.js";
import { digestOf, Order, orderObjects } from "./order.js";
import type { Input } from "./suite.js";

export const open: Open<Input> = async (input) => {
  const session = await Session.open({ threads: input.threads });
  async function out(path: string): Promise<Job> {
    const orders = await held(session.read.parquet(path, { schema: Order }));
    return job({ run: () => orders.collect(), answer: digestOf });
  }
  let objects: Order[] = [];
  function before(): void {
    if (objects.length === 0) objects = orderObjects(input.rows);
  }
  return {
    ascii: await out(input.ascii),
    unicode: await out(input.unicode),
    in: job({
      before,
      async run() {
        const orders = session.createDataset(Order, objects);
        // The engine gets the rows when a query first needs them, and checks the columns that it reads.
        await orders
          .toDF()
          .agg(...Object.keys(Order.shape).map((name) => f.max(f.col(name))))
          .collect();
        return orders;
      },
      answer: async (orders) => digestOf(await orders.collect()),
    }),
    cached: job({
      before,
      run: () => held(session.createDataset(Order, objects)),
      answer: async (orders) => digestOf(await orders.collect()),
      after: (orders) => orders.unpersist(),
    }),
  };
};
