import { createHash } from "node:crypto";
import { crc32 } from "node:zlib";
import * as Effect from "effect/Effect";
import { ConnectionError, type TypedsetError } from "../../../errors/errors.js";
import type { AddArtifactsRequest } from "./protocol/artifacts.js";
import { encode } from "./protocol/codec.js";
import type { Value } from "./protocol/declare.js";
import { LocalRelation, type Relation } from "./protocol/relation.js";
import { service } from "./protocol/service.js";
import type { RemoteSession } from "./remote-session.js";

const CHUNK_BYTES = 256 * 1024;

function* inChunks(
  session: RemoteSession,
  name: string,
  blob: Buffer,
): Generator<AddArtifactsRequest> {
  const totalBytes = BigInt(blob.length);
  const numChunks = BigInt(Math.ceil(blob.length / CHUNK_BYTES));
  for (let start = 0; start < blob.length; start += CHUNK_BYTES) {
    const data = blob.subarray(start, start + CHUNK_BYTES);
    const chunk = { data, crc: BigInt(crc32(data)) };
    yield start === 0
      ? { ...session.caller, beginChunk: { name, totalBytes, numChunks, initialChunk: chunk } }
      : { ...session.caller, chunk };
  }
}

/** Uploads rows, unless the session has them already. It keeps them until it ends. */
export const cachedRelation = Effect.fnUntraced(function* (
  session: RemoteSession,
  rows: Value<typeof LocalRelation>,
): Effect.fn.Return<Relation, TypedsetError> {
  const blob = encode(LocalRelation, rows);
  const hash = createHash("sha256").update(blob).digest("hex");
  const name = `cache/${hash}`;
  const { statuses } = yield* session.call(service.artifactStatus, { names: [name] });
  if (statuses?.[name]?.exists !== true) {
    const { artifacts } = yield* session.persist(
      Effect.suspend(() =>
        session.channel.upload(service.addArtifacts, inChunks(session, name, blob)),
      ).pipe(Effect.tap((response) => session.observe(response))),
    );
    if (artifacts?.[0]?.isCrcSuccessful !== true) {
      const message = "Rows were damaged on their way to the server. Run the query again.";
      return yield* new ConnectionError({ message });
    }
  }
  return { cachedLocalRelation: { hash } };
});
