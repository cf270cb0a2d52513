import { Session } from "typedset";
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
  let objects: Order[] | undefined;
  return {
    ascii: await out(input.ascii),
    unicode: await out(input.unicode),
    in: job({
      before: () => (objects ??= orderObjects(input.rows)),
      // The rows are not yet in the engine until a query has needed them.
      run: () => held(session.createDataset(Order, objects ?? [])),
      answer: async (orders) => digestOf(await orders.collect()),
      after: (orders) => orders.unpersist(),
    }),
  };
};
