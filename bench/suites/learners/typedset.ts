import { Session } from "typedset";
import { held } from "../../harness/held.js";
import { job, type Open } from "../../harness/job.js";
import { assembled, learners } from "./learners.js";
import type { Input } from "./suite.js";

export const open: Open<Input> = async (input) => {
  const session = await Session.open({ threads: input.threads });
  const train = await held(session.read.parquet(input.train));
  const test = assembled(session.read.parquet(input.test));
  return Object.fromEntries(
    Object.entries(learners).map(([name, fit]) => [
      name,
      job({ run: () => fit(assembled(train)), answer: (loss) => loss(test) }),
    ]),
  );
};
