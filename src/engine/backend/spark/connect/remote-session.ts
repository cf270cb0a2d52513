import { randomUUID } from "node:crypto";
import { status } from "@grpc/grpc-js";
import * as Duration from "effect/Duration";
import * as Effect from "effect/Effect";
import * as Fiber from "effect/Fiber";
import * as Schedule from "effect/Schedule";
import { ExecutionError, type TypedsetError } from "../../../errors/errors.js";
import { CallFailure } from "./call-failure.js";
import { Channel } from "./channel.js";
import { fromTransport, sessionLost } from "./connection-error.js";
import { type Endpoint, withoutToken } from "./connection-string.js";
import type { Thrown } from "./protocol/failure.js";
import { type Method, service } from "./protocol/service.js";
import { type Causes, causesInDetails, causesInStatus, fromSpark } from "./spark-error.js";

/** How long a client waits. */
export interface Patience {
  /** For one attempt to connect. */
  readonly connectMs: number;
  /** Tries after a call's first. The pauses between them double, from 50 ms to 5 s. */
  readonly retries: number;
  /** For a call that only tidies up, with its retries. */
  readonly tidyMs: number;
  /** For an abandoned query to start its job, so that an interrupt can end it. */
  readonly planningMs: number;
  /** For a reader that has paused, before its call is hung up to be made again later. */
  readonly idleMs: number;
}

const FEW_RETRIES = 3;
const LONGEST_PAUSE_MS = 5000;
const LONGEST_ASKED_PAUSE_MS = 60_000;
const DETAILS_MS = 20_000;
const SESSION_CHANGED = "INVALID_HANDLE.SESSION_CHANGED";

const pauses = Schedule.exponential("50 millis").pipe(
  Schedule.setInputType<CallFailure>(),
  Schedule.jittered,
  Schedule.modifyDelay(({ duration, input }) =>
    Effect.succeed(
      Math.max(
        Math.min(Duration.toMillis(duration), LONGEST_PAUSE_MS),
        Math.min(input.retryAfterMs ?? 0, LONGEST_ASKED_PAUSE_MS),
      ),
    ),
  ),
);

interface Caller {
  readonly sessionId: string;
  readonly userContext: { readonly userId: string };
  readonly clientType: string;
  readonly clientObservedServerSideSessionId: string | undefined;
}

interface Answer {
  readonly serverSideSessionId?: string | undefined;
}

/** One session on a server: who calls, when to call again, and what a failure means. */
export class RemoteSession {
  readonly channel: Channel;
  readonly patience: Patience;
  readonly #endpoint: Endpoint;
  readonly #pending = new Set<Fiber.Fiber<void>>();
  #caller: Caller;
  /** Until the server answers, and once it has stayed away, a call is not worth a long wait. */
  #reachable = false;
  #opened = false;
  #stopped = false;
  #lostBy: string | undefined;

  constructor(endpoint: Endpoint, appName: string | undefined, patience: Patience) {
    this.channel = new Channel(endpoint, patience.connectMs);
    this.#endpoint = endpoint;
    this.patience = patience;
    const agent = [endpoint.userAgent ?? "typedset", `node/${process.versions.node}`];
    this.#caller = {
      sessionId: endpoint.sessionId ?? randomUUID(),
      userContext: { userId: endpoint.userId ?? process.env.USER ?? process.env.USERNAME ?? "" },
      clientType: [...agent, ...(appName === undefined ? [] : [`app/${appName}`])].join(" "),
      clientObservedServerSideSessionId: undefined,
    };
  }

  /** The fields that every request starts with. */
  get caller(): Caller {
    return this.#caller;
  }

  /** Notes an answer, and fails if it comes from another session than the earlier ones did. */
  observe({ serverSideSessionId: id }: Answer): Effect.Effect<void, CallFailure> {
    this.#reachable = this.#opened = true;
    const known = this.#caller.clientObservedServerSideSessionId;
    if (!id || id === known) return Effect.void;
    if (known !== undefined) {
      const info = { metadata: { errorClass: SESSION_CHANGED } };
      return Effect.fail(new CallFailure({ code: status.INTERNAL, details: "", info }));
    }
    this.#caller = { ...this.#caller, clientObservedServerSideSessionId: id };
    return Effect.void;
  }

  /** Runs an attempt again while its failure is transient, and restates the last failure. */
  persist<A>(attempt: Effect.Effect<A, CallFailure>): Effect.Effect<A, TypedsetError> {
    return Effect.suspend(() => {
      const ended = this.#ended();
      if (ended) return Effect.fail(ended);
      const { retries } = this.patience;
      return attempt.pipe(
        Effect.retry({
          schedule: pauses,
          times: this.#reachable ? retries : Math.min(retries, FEW_RETRIES),
          while: (failure) => failure.transient && !this.#ended(),
        }),
        Effect.catch((failure) => this.explain(failure)),
      );
    });
  }

  /** Makes a call that is safe to repeat. */
  call<Request extends object, Response extends Answer>(
    method: Method<Request, Response>,
    request: NoInfer<Request>,
  ): Effect.Effect<Response, TypedsetError> {
    const attempt = Effect.suspend(() =>
      this.channel.unary(method, { ...this.caller, ...request }),
    );
    return this.persist(Effect.tap(attempt, (response) => this.observe(response)));
  }

  /** Does its best for a short time. What it fails to free, the server frees in the end. */
  tidy(calls: Effect.Effect<unknown, CallFailure>): Effect.Effect<void> {
    return calls.pipe(
      Effect.retry({ schedule: pauses, times: FEW_RETRIES, while: (failure) => failure.transient }),
      Effect.interruptible,
      Effect.timeout(this.patience.tidyMs),
      Effect.ignore,
    );
  }

  /** Starts work that nobody waits for, except that the session stays open until it is done. */
  beforeClose(work: Effect.Effect<void>): Effect.Effect<void> {
    return Effect.map(Effect.forkDetach(work), (fiber) => {
      this.#pending.add(fiber);
      fiber.addObserver(() => this.#pending.delete(fiber));
    });
  }

  explain(failure: CallFailure): Effect.Effect<never, TypedsetError> {
    if (failure.transient) this.#reachable = false;
    if (failure.errorClass?.startsWith("INVALID_HANDLE.SESSION_")) {
      this.#lostBy ??= failure.errorClass;
    }
    const error = this.#ended() ?? fromTransport(this.#endpoint, failure, this.#opened);
    if (error) return Effect.fail(error);
    return Effect.flatMap(this.#causes(failure), ([first, ...rest]) => {
      const clean = (thrown: Thrown): Thrown => this.#withoutToken(thrown);
      return Effect.fail(fromSpark([clean(first), ...rest.map(clean)]));
    });
  }

  /** Ends the session on the server, and with it all that it runs and holds. */
  readonly close: Effect.Effect<void> = Effect.suspend(() => {
    this.#stopped = true;
    const release = this.#opened
      ? this.tidy(this.channel.unary(service.releaseSession, this.caller))
      : Effect.void;
    return Effect.ensuring(
      Effect.andThen(Fiber.awaitAll([...this.#pending]), release),
      Effect.sync(() => this.channel.close()),
    );
  });

  #ended(): TypedsetError | undefined {
    if (this.#stopped)
      return new ExecutionError({
        message: "The session has stopped. Open a new one with Session.open().",
      });
    return this.#lostBy === undefined ? undefined : sessionLost(this.#endpoint, this.#lostBy);
  }

  /** A status holds only the start of the message, and none of the causes. */
  #causes(failure: CallFailure): Effect.Effect<Causes> {
    const errorId = failure.info?.metadata?.errorId;
    if (errorId === undefined) return Effect.succeed(causesInStatus(failure));
    return this.channel.unary(service.fetchErrorDetails, { ...this.caller, errorId }).pipe(
      Effect.retry({ schedule: pauses, times: FEW_RETRIES, while: (again) => again.transient }),
      Effect.timeout(DETAILS_MS),
      Effect.map(causesInDetails),
      Effect.orElseSucceed(() => undefined),
      Effect.map((causes) => causes ?? causesInStatus(failure)),
    );
  }

  #withoutToken(thrown: Thrown): Thrown {
    const clean = (text: string): string => withoutToken(this.#endpoint, text);
    const parameters = Object.entries(thrown.sparkThrowable?.messageParameters ?? {});
    const messageParameters = Object.fromEntries(
      parameters.map(([key, text]) => [key, clean(text)]),
    );
    return {
      ...thrown,
      message: clean(thrown.message ?? ""),
      sparkThrowable: { ...thrown.sparkThrowable, messageParameters },
    };
  }
}
