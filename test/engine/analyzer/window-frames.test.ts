import { DayTimeInterval, f, t } from "typedset";
import { expect, it } from "vitest";
import { z } from "zod";
import { sessionForFile } from "../../support/session.js";

const session = await sessionForFile();

it("agrees with the compiler that only a literal bound proves a frame has rows", async () => {
  const days = session.createDataset(z.object({ day: t.date(), n: z.int32() }), []);
  const week = DayTimeInterval.of({ days: -7 });
  const sums = days.select((c) => ({
    byNumber: f.sum(c.n).over({ orderBy: c.n, rangeBetween: [-7, 0] }),
    byInterval: f.sum(c.n).over({ orderBy: c.day, rangeBetween: [week, 0] }),
  }));
  expect((await sums.schema()).map(({ nullable }) => nullable)).toEqual([false, true]);
});
