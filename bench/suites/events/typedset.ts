import { f, Session } from "typedset";
import { z } from "zod";
import { held } from "../../harness/held.js";
import { job, type Job, type Open } from "../../harness/job.js";
import { touch } from "../../harness/touch.js";
import type { Input } from "./suite.js";

const Event = z.object({
  id: z.int(),
  user: z.int32(),
  shop: z.int32(),
  city: z.string(),
  quantity: z.int32(),
  price: z.number(),
});
const User = z.object({ user: z.int32(), country: z.string() });

const collected = (query: () => { collect(): Promise<object[]> }): Job =>
  job({ run: () => query().collect(), answer: (rows) => rows.map(Object.values) });

export const open: Open<Input> = async (input) => {
  const session = await Session.open({ threads: input.threads });
  const events = await held(session.read.parquet(input.events, { schema: Event }));
  const users = await held(session.read.parquet(input.users, { schema: User }));
  return {
    filter: collected(() =>
      events
        .filter((c) => c.quantity.lt(20).and(c.price.gt(50_000)).and(c.city.neq("city-7")))
        .agg((c) => ({ rows: f.count(), revenue: f.sum(c.price.mul(c.quantity)) })),
    ),
    group: collected(() =>
      events
        .groupBy("city", "shop")
        .agg((c) => ({ quantity: f.sum(c.quantity), price: f.avg(c.price) })),
    ),
    join: collected(() =>
      events
        .join(users, { on: "user" })
        .groupBy("country")
        .agg((c) => ({ rows: f.count(), price: f.sum(c.price) })),
    ),
    sort: job({
      run: () => held(events.orderBy("price")),
      async answer(sorted) {
        const prices = (await sorted.select("price").toArrow()).getChildAt(0);
        return Array.from({ length: input.rows / 1000 }, (_, i): unknown => prices?.get(i * 1000));
      },
      after: (sorted) => sorted.unpersist(),
    }),
    window: collected(() =>
      events
        .withColumn("place", (c) => f.rank().over({ partitionBy: c.user, orderBy: c.price.desc() }))
        .filter((c) => c.place.lte(3))
        .agg((c) => ({ rows: f.count(), price: f.sum(c.price) })),
    ),
    csv: {
      before: () => touch(input.csv),
      ...collected(() =>
        session.read
          .csv(input.csv, { schema: Event })
          .groupBy("city")
          .agg((c) => ({
            id: f.max(c.id),
            user: f.max(c.user),
            shop: f.max(c.shop),
            quantity: f.sum(c.quantity),
            price: f.sum(c.price),
          })),
      ),
    },
  };
};
