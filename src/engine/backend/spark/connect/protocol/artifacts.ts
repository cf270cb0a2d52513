import { caller } from "./caller.js";
import { bool, bytes, int64, list, map, message, string, type Value } from "./declare.js";

const Chunk = message("AddArtifactsRequest.ArtifactChunk", () => ({
  data: [1, bytes],
  crc: [2, int64],
}));

const BeginChunked = message("AddArtifactsRequest.BeginChunkedArtifact", () => ({
  name: [1, string],
  totalBytes: [2, int64],
  numChunks: [3, int64],
  initialChunk: [4, Chunk],
}));

export const AddArtifactsRequest = message("AddArtifactsRequest", () => ({
  ...caller(6, 7),
  beginChunk: [4, BeginChunked],
  chunk: [5, Chunk],
}));
export type AddArtifactsRequest = Value<typeof AddArtifactsRequest>;

const Summary = message("AddArtifactsResponse.ArtifactSummary", () => ({
  name: [1, string],
  isCrcSuccessful: [2, bool],
}));

export const AddArtifactsResponse = message("AddArtifactsResponse", () => ({
  artifacts: [1, list(Summary)],
  serverSideSessionId: [3, string],
}));

export const ArtifactStatusesRequest = message("ArtifactStatusesRequest", () => ({
  ...caller(3, 5),
  names: [4, list(string)],
}));

const Status = message("ArtifactStatusesResponse.ArtifactStatus", () => ({ exists: [1, bool] }));

export const ArtifactStatusesResponse = message("ArtifactStatusesResponse", () => ({
  statuses: [1, map(Status)],
  serverSideSessionId: [3, string],
}));
