import { f, Session } from "typedset";
import { job, type Job, type Open } from "../../harness/job.js";
import { touch } from "../../harness/touch.js";
import { Order } from "../orders/order.js";
import type { Input } from "./suite.js";

export const open: Open<Input> = async ({ plain, quoted, threads }) => {
  const session = await Session.open({ threads });
  const totals = (path: string): Job =>
    job({
      before: () => touch(path),
      run: () =>
        session.read
          .csv(path, { schema: Order })
          .groupBy("city")
          .agg((c) => ({
            id: f.max(c.id),
            quantity: f.sum(c.quantity),
            price: f.sum(c.price),
            paid: f.max(c.paid),
            note: f.max(c.note),
            placed: f.max(c.placed),
          }))
          .orderBy("city")
          .collect(),
      answer: (rows) => rows.map(Object.values),
    });
  return { plain: totals(plain), quoted: totals(quoted) };
};
