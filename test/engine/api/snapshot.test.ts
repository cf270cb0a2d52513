import { f, t } from "typedset";
import { expect, test } from "vitest";
import { z } from "zod";
import { sessionForFile } from "../../support/session.js";

const session = await sessionForFile();

const Nested = z.object({
  list: z.array(z.object({ at: z.date() })),
  map: z.map(z.string(), z.array(z.int32())),
  bytes: t.binary(),
});

const nested = () => ({
  list: [{ at: new Date(0) }],
  map: new Map([["a", [1]]]),
  bytes: new Uint8Array([1]),
});

test("changing a value later changes no table that was made from it", async () => {
  const row = nested();
  const typed = session.createDataset(Nested, [row]);
  const inferred = session.createDataFrame([row]);
  const literal = session.range(1).select(() => ({ at: f.lit(row.list[0]!.at) }));

  row.list[0]!.at.setTime(1000);
  row.list.push({ at: new Date(0) });
  row.map.get("a")!.push(2);
  row.bytes[0] = 2;

  expect(await typed.collect()).toEqual([nested()]);
  expect((await inferred.first())?.toJSON()).toEqual(nested());
  expect(await literal.collect()).toEqual([{ at: new Date(0) }]);
});

test("a generator may yield one object again and again", async () => {
  function* counting() {
    const row = { n: 0 };
    for (; row.n < 3; row.n++) yield row;
  }
  const Count = z.object({ n: z.int() });
  const expected = [{ n: 0 }, { n: 1 }, { n: 2 }];
  expect(await session.createDataset(Count, counting()).collect()).toEqual(expected);
  expect(await session.createDataFrame(counting()).as(Count).collect()).toEqual(expected);
});

test("a DataFrame's rows keep their values in a Dataset", async () => {
  const rows = await session.range(2).toDF().collect();
  const again = session.createDataset(z.object({ id: z.int().nullable() }), rows as never);
  expect(await again.collect()).toEqual([{ id: 0 }, { id: 1 }]);
});
