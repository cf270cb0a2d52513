import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import { expect, it } from "vitest";
import { wholeBatches } from "../../../../../src/engine/backend/spark/connect/whole-batches.js";
import { batch, COMPLETE, numbersIn } from "./mock-server.js";

const read = (responses) => Stream.runCollect(wholeBatches(Stream.fromArray(responses)));

function inChunks({ arrowBatch }, count) {
  const size = Math.ceil(arrowBatch.data.length / count);
  return Array.from({ length: count }, (_, index) => ({
    arrowBatch: {
      ...arrowBatch,
      data: arrowBatch.data.subarray(index * size, (index + 1) * size),
      chunkIndex: BigInt(index),
      numChunksInBatch: BigInt(count),
    },
  }));
}

const changed = ({ arrowBatch }, change) => ({ arrowBatch: { ...arrowBatch, ...change } });
const [first, second, third] = inChunks(batch(0, 3), 3);

it("joins chunks, whatever comes between them", async () => {
  const progress = { executionProgress: {} };
  const sent = [first, progress, second, third, ...inChunks(batch(3, 1), 1), batch(4, 1), COMPLETE];
  const responses = await Effect.runPromise(read(sent));
  expect(numbersIn(responses)).toEqual([0, 1, 2, 3, 4]);
  expect(responses).toHaveLength(5);
});

it.each([
  ["row 3 came when row 2 was due", [batch(0, 2), batch(3, 1)]],
  ["row 0 came when row 2 was due", [batch(0, 2), batch(0, 2)]],
  ["a batch of 3 rows holds 2", [changed(batch(0, 2), { rowCount: 3n })]],
  [
    "not valid Arrow",
    [changed(batch(0, 99), { data: batch(0, 99).arrowBatch.data.slice(0, -99) })],
  ],
  ["chunk 2 of a batch came when chunk 1 was due", [first, third]],
  ["chunk 0 of a batch came when chunk 1 was due", [first, first]],
  ["it ends within a batch", [first, second]],
])("rejects a result where %s", async (reason, sent) => {
  const error = await Effect.runPromise(Effect.flip(read([...sent, COMPLETE])));
  expect(error._tag).toBe("ConnectionError");
  expect(error.message).toContain(reason);
});
