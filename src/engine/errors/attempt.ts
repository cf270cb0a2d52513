import * as Effect from "effect/Effect";
import { isTypedsetError, type TypedsetError } from "./errors.js";

/** Our own errors are expected failures. Anything else that is thrown is a defect. */
export const classify = (error: unknown): Effect.Effect<never, TypedsetError> =>
  isTypedsetError(error) ? Effect.fail(error) : Effect.die(error);

/** Runs synchronous code that reports by throwing, such as the analyzer, as an Effect. */
export function attempt<A>(run: () => A): Effect.Effect<A, TypedsetError> {
  return Effect.suspend(() => {
    try {
      return Effect.succeed(run());
    } catch (error) {
      return classify(error);
    }
  });
}

/** The same for code that builds an Effect, and for whatever that Effect throws. */
export function attemptEffect<A, R = never>(
  build: () => Effect.Effect<A, TypedsetError, R>,
): Effect.Effect<A, TypedsetError, R> {
  return Effect.catchDefect(Effect.suspend(build), classify);
}

/** The same for a promise. The signal fires on interruption. */
export function attemptPromise<A>(
  run: (signal: AbortSignal) => PromiseLike<A>,
): Effect.Effect<A, TypedsetError> {
  return Effect.catchDefect(Effect.promise(run), classify);
}

/** Like `attemptPromise`, but an interruption waits until the promise has settled. */
export function attemptToEnd<A>(
  run: (signal: AbortSignal) => Promise<A>,
): Effect.Effect<A, TypedsetError> {
  return Effect.suspend(() => {
    let running: Promise<A> | undefined;
    return Effect.onInterrupt(
      attemptPromise((signal) => (running = run(signal))),
      () => Effect.promise(() => Promise.allSettled([running])),
    );
  });
}
