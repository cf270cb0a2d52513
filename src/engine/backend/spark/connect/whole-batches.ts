import * as Stream from "effect/Stream";
import { attempt } from "../../../errors/attempt.js";
import { ConnectionError, type TypedsetError } from "../../../errors/errors.js";
import { rowsIn } from "./ipc-rows.js";
import type { ExecutePlanResponse } from "./protocol/execution.js";

type Responses = Stream.Stream<ExecutePlanResponse, TypedsetError>;

function damaged(reason: string): never {
  throw new ConnectionError({
    message: `The server's result is damaged: ${reason}. Run the query again.`,
  });
}

/** Joins batches that come in chunks, and fails if rows are missing, doubled or out of order. */
export function wholeBatches(responses: Responses): Responses {
  return Stream.suspend(() => {
    let rows = 0n;
    let chunks: Uint8Array[] = [];

    const take = (response: ExecutePlanResponse): ExecutePlanResponse | undefined => {
      if (response.resultComplete && chunks.length > 0) damaged("it ends within a batch");
      if (!response.arrowBatch) return response;
      const { rowCount = 0n, startOffset = rows, data = new Uint8Array() } = response.arrowBatch;
      const { chunkIndex = 0n, numChunksInBatch = 1n } = response.arrowBatch;
      if (startOffset !== rows) damaged(`row ${startOffset} came when row ${rows} was due`);
      if (chunkIndex !== BigInt(chunks.length)) {
        damaged(`chunk ${chunkIndex} of a batch came when chunk ${chunks.length} was due`);
      }
      chunks.push(data);
      if (chunks.length < numChunksInBatch) return undefined;

      const whole = chunks.length === 1 ? data : Buffer.concat(chunks);
      const held = rowsIn(whole) ?? damaged("a batch is not valid Arrow");
      if (BigInt(held) !== rowCount) damaged(`a batch of ${rowCount} rows holds ${held}`);
      chunks = [];
      rows += rowCount;
      return { ...response, arrowBatch: { rowCount, startOffset, data: whole } };
    };

    return responses.pipe(
      Stream.mapEffect((response) => attempt(() => take(response))),
      Stream.filter((response) => response !== undefined),
    );
  });
}
