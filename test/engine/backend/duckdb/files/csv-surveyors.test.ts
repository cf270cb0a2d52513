import * as Effect from "effect/Effect";
import { f } from "typedset";
import { afterEach, expect, it, vi } from "vitest";
import { z } from "zod";
import { Thread } from "../../../../../src/engine/workers/thread.js";
import { Threads } from "../../../../../src/engine/workers/threads.js";
import { surveyorsOf } from "../../../../../src/engine/backend/duckdb/files/csv/csv-surveyors.js";
import { failure, objects, reading } from "./reading.js";

const { csv } = reading({ threads: 2 });
afterEach(() => vi.restoreAllMocks());

/** With so many rows of a KiB, a file is just large enough for the workers. */
const ROWS = 66_000;
const ROW = `2,${"é".repeat(510)}\r\n`;
const schema = z.object({ n: z.int32() });
const large = (late: string) => {
  const half = Buffer.alloc((Buffer.byteLength(ROW) * ROWS) / 2, ROW);
  const parts = [Buffer.from("n,note\r\n"), half, Buffer.from(late), half];
  return csv(Buffer.concat(parts), { schema }).toDF().filter(f.expr("n < 2"));
};

it("shares a large file among real workers, and heeds what they find", async () => {
  const ask = vi.spyOn(Thread.prototype, "ask");
  // DuckDB's own parser would round this to 2, were the column taken for whole numbers.
  const error = await failure(large("1.5,a\r\n").collect());
  expect(error).toMatchObject({ line: ROWS / 2 + 2, column: "n", value: "1.5" });
  expect(new Set(ask.mock.contexts).size).toBe(2);
  const notes = await Promise.all(ask.mock.results.map(({ value }) => value));
  expect(notes).toHaveLength(16);
  expect(notes).not.toContain(undefined);
});

it("reads a large file where no worker may start", async () => {
  const take = vi.spyOn(Threads.prototype, "take").mockImplementation(() => {
    throw new Error("Access to this API has been restricted");
  });
  expect(await objects(large("1,a\r\n"))).toEqual([{ n: 1 }]);
  expect(take).toHaveBeenCalled();
});

it("keeps at most 8 workers busy, however many cores and files there are", async () => {
  let [busy, most] = [0, 0];
  const map = (_, inputs) =>
    Effect.gen(function* () {
      most = Math.max(most, (busy += inputs.length));
      yield* Effect.yieldNow;
      busy -= inputs.length;
      return inputs;
    });
  const surveyors = surveyorsOf({ size: 64, map });
  const stretches = [...Array(20).keys()];
  const { signal } = new AbortController();
  const files = await Promise.all([1, 2].map(() => surveyors.run(stretches, signal)));
  expect(files).toEqual([stretches, stretches]);
  expect(most).toBe(8);
});
