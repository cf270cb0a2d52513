import { Session } from "typedset";
import { z } from "zod";
import { job, type Job, type Open } from "../../harness/job.js";

const Mixed = z.object({ id: z.int(), mixed: z.int32() });

/** Pure arithmetic, whose time grows with `rounds`. */
function mix({ id }: { id: number }, rounds: number): z.infer<typeof Mixed> {
  let mixed = id | 0;
  for (let i = 0; i < rounds; i++) mixed = Math.imul(mixed ^ (mixed >>> 15), 0x2c1b3c6d) ^ i;
  return { id, mixed };
}

export const open: Open = async ({ scale, threads }) => {
  const session = await Session.open({ threads });
  const mapped = (rows: number, rounds: number): Job =>
    job({
      run: () =>
        session
          .range(rows)
          .map(Mixed, mix, { parallel: true, context: rounds * scale })
          .collect(),
      answer: (all) => all.map(Object.values),
    });
  return { many: mapped(100_000, 10_000), few: mapped(1000, 1_000_000) };
};
