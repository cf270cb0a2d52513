import { f, Session } from "typedset";
import { z } from "zod";
import { held } from "../../harness/held.js";
import type { Open } from "../../harness/job.js";
import { repeated } from "./repeated.js";
import type { Input } from "./suite.js";

const Sale = z.object({ city: z.string(), quantity: z.int32(), price: z.number() });

export const open: Open<Input> = async ({ path, queries, threads }) => {
  const session = await Session.open({ threads });
  const sales = await held(session.read.parquet(path, { schema: Sale }));
  const query = repeated(queries, (limit) =>
    sales
      .filter((c) => c.price.gt(limit))
      .groupBy("city")
      .agg((c) => ({ quantity: f.sum(c.quantity), price: f.avg(c.price) }))
      .orderBy("city")
      .collect(),
  );
  return { query };
};
