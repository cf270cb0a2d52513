import { createWriteStream } from "node:fs";
import { finished, pipeline } from "node:stream/promises";
import { PassThrough } from "node:stream";
import { createGzip } from "node:zlib";
import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import { ExecutionError, type TypedsetError } from "../../../errors/errors.js";
import type { TextCompression } from "../../../plan/sink.js";

/** So much may wait for the disk. It then goes in one call, while the next chunks are made. */
const BYTES_AHEAD = 2 ** 22;

/** Writes a stream into a new file, pulling no faster than the disk takes it. */
export const writeBytes = Effect.fnUntraced(function* (
  path: string,
  chunks: Stream.Stream<Uint8Array, TypedsetError>,
  compression: TextCompression,
) {
  const { input, written } = yield* Effect.acquireRelease(
    Effect.sync(() => {
      const input = compression === "gzip" ? createGzip() : new PassThrough();
      const file = createWriteStream(path, { flags: "wx", highWaterMark: BYTES_AHEAD });
      const written = pipeline(input, file);
      return { input, written, closed: Promise.allSettled([written, finished(file)]) };
    }),
    ({ input, closed }) => Effect.promise(() => (input.destroy(), closed)),
  );
  const io = (run: () => Promise<unknown>): Effect.Effect<unknown, TypedsetError> =>
    Effect.tryPromise({
      try: run,
      catch: (cause) => new ExecutionError({ message: String(cause), file: path, cause }),
    });
  let fail: (error: unknown) => void = () => undefined;
  written.catch((error: unknown) => fail(error));
  const put = (chunk: Uint8Array): Promise<unknown> =>
    input.destroyed
      ? written
      : new Promise((resolve, reject) => {
          fail = reject;
          input.write(chunk, (error) => resolve(error ? written : undefined));
        });
  yield* Stream.runForEach(chunks, (chunk) => io(() => put(chunk)));
  yield* io(() => (input.end(), written));
}, Effect.scoped);
