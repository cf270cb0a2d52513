import * as Cause from "effect/Cause";
import * as Effect from "effect/Effect";
import * as Exit from "effect/Exit";
import * as Fiber from "effect/Fiber";
import * as Scope from "effect/Scope";
import type { Backend } from "../backend/backend.js";
import { ExecutionError } from "../errors/errors.js";
import { HeldTables } from "./held-tables.js";
import { TempViews } from "./temp-views.js";

/** What every action takes. */
export interface ActionOptions {
  /** Ends the action, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal | undefined;
}

/** The state behind a session: its back end, the tables that it holds and the work under way. */
export class Engine {
  readonly tables: HeldTables;
  readonly views = new TempViews();
  readonly #work: Scope.Closeable;

  /** `scope` already owns the back end. It closes in reverse: work, then tables, then that. */
  constructor(
    readonly backend: Backend,
    scope: Scope.Scope,
    /** Whether the rows of any source may come to this process for JavaScript to check them. */
    readonly allowsClientChecks = true,
  ) {
    this.tables = new HeldTables(Scope.forkUnsafe(scope));
    this.#work = Scope.forkUnsafe(scope, "parallel");
  }

  /** Runs an action for the promise API. It settles only once its resources are released. */
  async run<A, E>(action: Effect.Effect<A, E>, { signal }: ActionOptions = {}): Promise<A> {
    signal?.throwIfAborted();
    if (this.#work.state._tag === "Closed") throw stopped();
    const fiber = Fiber.runIn(Effect.runFork(action, { signal }), this.#work);
    const exit = await new Promise<Exit.Exit<A, E>>((resolve) => fiber.addObserver(resolve));
    if (Exit.isSuccess(exit)) return exit.value;
    signal?.throwIfAborted();
    throw Cause.hasInterruptsOnly(exit.cause) ? stopped() : Cause.squash(exit.cause);
  }
}

const stopped = (): ExecutionError =>
  new ExecutionError({
    errorClass: "NO_ACTIVE_SESSION",
    message: "The session has been stopped. Await every action before the session stops.",
  });
