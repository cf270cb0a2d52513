import { decode } from "./protocol/codec.js";
import { ExecutePlanResponse } from "./protocol/execution.js";

/**
 * Decodes a response, and uses up `message`. Arrow copies a batch that does not start at a multiple
 * of 8 whenever it reads it, and such garbage makes V8 mark its whole heap. So the batch is moved
 * back to one, over bytes that have been decoded.
 */
export function readResponse(message: Uint8Array): ExecutePlanResponse {
  const response = decode(ExecutePlanResponse, message);
  const data = response.arrowBatch?.data;
  if (data?.buffer !== message.buffer) return response;
  const from = data.byteOffset - message.byteOffset;
  const to = from - (data.byteOffset % 8);
  if (to < 0) return response;
  const moved = message.copyWithin(to, from, from + data.length).subarray(to, to + data.length);
  return { ...response, arrowBatch: { ...response.arrowBatch, data: moved } };
}
