import { Session } from "typedset";
import { held } from "../../harness/held.js";
import { job, type Open } from "../../harness/job.js";
import { digestOf, Order } from "../orders/order.js";
import type { Input } from "./suite.js";

export const open: Open<Input> = async ({ path, remote }) => {
  const session = await Session.open({ remote });
  const orders = await held(session.read.parquet(path, { schema: Order }));
  return {
    objects: job({ run: () => orders.collect(), answer: digestOf }),
    arrow: job({
      run: () => orders.toArrow(),
      answer: (table) => digestOf(table as Iterable<Order>),
    }),
  };
};
