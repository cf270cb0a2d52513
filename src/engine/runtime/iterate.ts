import * as Effect from "effect/Effect";
import * as Latch from "effect/Latch";
import * as Stream from "effect/Stream";
import { type ActionOptions, type Engine, signalOf } from "./engine.js";

/**
 * A stream of chunks as an async generator of their items. One action produces the chunks, at
 * most one ahead of the loop, so an abort or `stop()` releases the query even while the loop's
 * body is busy. Leaving the loop early ends the query too.
 */
export async function* iterate<A, E>(
  engine: Engine,
  chunks: Stream.Stream<readonly A[], E>,
  options?: ActionOptions,
): AsyncGenerator<A, void, undefined> {
  const signal = signalOf(options);
  const left = new AbortController();
  const wanted = Latch.makeUnsafe(true);
  let producing: Promise<void> | undefined;

  const handOver = new ReadableStream<readonly A[]>({
    start(controller) {
      const produce = Stream.runForEach(chunks, (chunk) => {
        wanted.closeUnsafe();
        if (!left.signal.aborted) controller.enqueue(chunk);
        return Effect.asVoid(wanted.await);
      });
      const either = AbortSignal.any(signal === undefined ? [left.signal] : [left.signal, signal]);
      producing = engine.run(produce, { signal: either }).then(
        () => (left.signal.aborted ? undefined : controller.close()),
        (error: unknown) => controller.error(error),
      );
    },
    pull: () => void wanted.openUnsafe(),
    cancel() {
      left.abort();
      return producing;
    },
  });

  for await (const chunk of handOver) {
    for (const item of chunk) {
      signal?.throwIfAborted();
      yield item;
    }
  }
}
