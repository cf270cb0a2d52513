import * as Effect from "effect/Effect";
import { isTypedsetError, type TypedsetError } from "./errors.js";

/** Our own errors are expected failures. Anything else that is thrown is a defect. */
const classify = (error: unknown): Effect.Effect<never, TypedsetError> =>
  isTypedsetError(error) ? Effect.fail(error) : Effect.die(error);

/** Runs synchronous code that reports by throwing, such as the analyzer, as an Effect. */
export function attempt<A>(run: () => A): Effect.Effect<A, TypedsetError> {
  return Effect.catchDefect(Effect.sync(run), classify);
}

/** The same for a promise. The signal fires on interruption. */
export function attemptPromise<A>(
  run: (signal: AbortSignal) => PromiseLike<A>,
): Effect.Effect<A, TypedsetError> {
  return Effect.catchDefect(Effect.promise(run), classify);
}
