import { Session } from "typedset";
import { ALS, RegressionEvaluator } from "typedset/ml";
import { z } from "zod";
import { held } from "../../harness/held.js";
import { job, type Open } from "../../harness/job.js";
import type { Input } from "./suite.js";

const Rating = z.object({ user: z.int32(), item: z.int32(), rating: z.number() });

export const open: Open<Input> = async (input) => {
  const session = await Session.open({ threads: input.threads });
  const train = await held(session.read.parquet(input.train, { schema: Rating }));
  const test = session.read.parquet(input.test, { schema: Rating });
  const als = job({
    run: () => new ALS().fit(train),
    answer: (model) =>
      new RegressionEvaluator({ labelCol: "rating" }).evaluate(model.transform(test)),
  });
  return { als };
};
