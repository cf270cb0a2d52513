import duckdb from "@duckdb/node-bindings";
import * as Effect from "effect/Effect";
import * as Semaphore from "effect/Semaphore";
import { ExecutionError, type TypedsetError } from "../../errors/errors.js";
import { fromNative } from "./native-error.js";

const INTERRUPT_EVERY_MS = 5;
const INTERRUPTS_AT_EXIT = 10;

/**
 * A native call holds one of libuv's threads until it ends, and cannot be cancelled while it
 * queues for one. So queries wait here instead, and leave a thread for files and for clean-up.
 */
const threads = Semaphore.makeUnsafe(
  Math.max(1, (Number(process.env.UV_THREADPOOL_SIZE) || 4) - 1),
);

export const stopped = (): ExecutionError =>
  new ExecutionError({ message: "The session has stopped. Open a new one with Session.open()." });

/** Takes over a handle for later use, or gives `false` to have it disconnected. */
export type Keep = (handle: duckdb.Connection) => boolean;

/** A connection that runs one native call at a time, and is never closed under one. */
export class Connection {
  #running: Promise<unknown> | undefined;
  #closing: Promise<void> | undefined;
  #isSound = true;
  readonly #cleanups: (() => unknown)[] = [];

  /** `keep` is offered the handle at the end, unless a call failed or was cut short. */
  constructor(
    private readonly handle: duckdb.Connection,
    private readonly keep?: Keep,
  ) {}

  /** Makes a call that may take long. Interruption ends it, and waits until it has ended. */
  call<A>(start: (handle: duckdb.Connection) => Promise<A>): Effect.Effect<A, TypedsetError> {
    return Semaphore.withPermit(threads, this.callNow(start));
  }

  /** The same for a call that is always brief, and so need not wait its turn. */
  callNow<A>(start: (handle: duckdb.Connection) => Promise<A>): Effect.Effect<A, TypedsetError> {
    return Effect.callback<A, TypedsetError>((resume) => {
      if (this.#closing) {
        resume(Effect.fail(stopped()));
        return undefined;
      }
      const settle = (outcome: Effect.Effect<A, TypedsetError>): void => {
        this.#running = undefined;
        resume(this.#closing ? Effect.fail(stopped()) : outcome);
      };
      this.#running = start(this.handle).then(
        (value) => settle(Effect.succeed(value)),
        (error: unknown) => {
          this.#isSound = false;
          settle(Effect.fail(fromNative(error)));
        },
      );
      return Effect.promise(() => this.#cancel());
    });
  }

  /** Makes a synchronous call. */
  use<A>(run: (handle: duckdb.Connection) => A): Effect.Effect<A, TypedsetError> {
    return Effect.try({
      try: () => {
        if (this.#closing) throw stopped();
        return run(this.handle);
      },
      catch: fromNative,
    });
  }

  /** Adds work to do just before disconnecting, when no call is running. The last goes first. */
  beforeClose(cleanup: () => unknown): void {
    this.#cleanups.unshift(cleanup);
  }

  /** Ends what is running, then lets the handle go. Both a query and its session may ask for this. */
  close(): Promise<void> {
    return (this.#closing ??= this.#close());
  }

  /** Ends what is running without the event loop, which no longer turns once the process exits. */
  abandon(): void {
    if (this.#running === undefined) return;
    const never = new Int32Array(new SharedArrayBuffer(4));
    for (let i = 0; i < INTERRUPTS_AT_EXIT; i++) {
      Atomics.wait(never, 0, 0, INTERRUPT_EVERY_MS);
      duckdb.interrupt(this.handle);
    }
  }

  async #close(): Promise<void> {
    await this.#cancel();
    try {
      for (const cleanup of this.#cleanups) await cleanup();
    } finally {
      if (!this.#isSound || this.keep?.(this.handle) !== true) duckdb.disconnect_sync(this.handle);
    }
  }

  async #cancel(): Promise<void> {
    if (this.#running === undefined) return;
    this.#isSound = false;
    // DuckDB clears the flag as a query starts, so one interrupt can be lost.
    duckdb.interrupt(this.handle);
    const timer = setInterval(duckdb.interrupt, INTERRUPT_EVERY_MS, this.handle);
    await this.#running;
    clearInterval(timer);
  }
}
