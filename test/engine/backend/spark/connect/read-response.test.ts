import { expect, test } from "vitest";
import { encode } from "../../../../../src/engine/backend/spark/connect/protocol/codec.js";
import { ExecutePlanResponse } from "../../../../../src/engine/backend/spark/connect/protocol/execution.js";
import { readResponse } from "../../../../../src/engine/backend/spark/connect/read-response.js";

test.each([1, 20_000])("a batch of %i bytes is read whole, wherever its message lies", (length) => {
  const data = Buffer.from(Array.from({ length }, (_, i) => i % 251));
  const sent = { arrowBatch: { rowCount: 3n, data, startOffset: 9n }, responseId: "last" };
  const message = encode(ExecutePlanResponse, sent);
  for (let start = 0; start < 8; start++) {
    const memory = Buffer.alloc(start + message.length + 1, 0xff);
    message.copy(memory, start);
    const { arrowBatch, responseId } = readResponse(memory.subarray(start, -1));
    expect([responseId, arrowBatch.rowCount, arrowBatch.startOffset]).toEqual(["last", 3n, 9n]);
    expect(data.equals(arrowBatch.data)).toBe(true);
    expect([...memory.subarray(0, start), memory.at(-1)]).toEqual(new Array(start + 1).fill(0xff));
    if (length > 1) expect(arrowBatch.data.byteOffset % 8).toBe(0);
  }
});
