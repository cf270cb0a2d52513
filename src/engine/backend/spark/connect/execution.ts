import { randomUUID } from "node:crypto";
import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import type { TypedsetError } from "../../../errors/errors.js";
import type { CallFailure } from "./call-failure.js";
import type { Responses } from "./channel.js";
import type { ExecutePlanResponse } from "./protocol/execution.js";
import type { Plan } from "./protocol/plan.js";
import { service } from "./protocol/service.js";
import { readResponse } from "./read-response.js";
import type { RemoteSession } from "./remote-session.js";

/** Spark can send its last 10 MB again. A larger response could be lost for good in a cut. */
const CHUNK_BYTES = 2n ** 20n;
const RELEASE_EVERY_BYTES = 4 * 2 ** 20;
const PAUSE = "25 millis";

const requestOptions = [
  { reattachOptions: { reattachable: true } },
  {
    resultChunkingOptions: { allowArrowBatchChunking: true, preferredArrowChunkSize: CHUNK_BYTES },
  },
];

/** One run of a plan. It outlives the calls that carry its responses. */
class Execution {
  readonly #session: RemoteSession;
  readonly #plan: Plan;
  readonly #idleMs: number | undefined;
  readonly #operationId = randomUUID();
  #call: Responses<ExecutePlanResponse> | undefined;
  /** `sent` means that the server may or may not have the plan. */
  #state: "unsent" | "sent" | "running" | "complete" = "unsent";
  #resend = false;
  /** Whether Spark may be about to submit a job. */
  #planning: boolean;
  #lastResponseId: string | undefined;
  #unreleasedBytes = 0;
  #idle: NodeJS.Timeout | undefined;

  constructor(session: RemoteSession, plan: Plan, idleMs: number | undefined) {
    this.#idleMs = idleMs;
    this.#session = session;
    this.#plan = plan;
    // A command is interrupted at once, since to let it go on could change data.
    this.#planning = plan.root !== undefined;
  }

  /** Gives the next response, or `undefined` after the one that says that it is the last. */
  next(): Effect.Effect<ExecutePlanResponse | undefined, TypedsetError> {
    clearTimeout(this.#idle);
    if (this.#state === "complete") return Effect.succeed(undefined);
    return this.#session.persist(Effect.suspend(() => this.#read())).pipe(
      Effect.tapError(() => Effect.sync(() => (this.#planning = false))),
      Effect.flatMap((response) => (response ? this.#accept(response) : this.next())),
    );
  }

  /** Ends the job if it still runs, and lets the server forget it. */
  close(): Effect.Effect<void> {
    clearTimeout(this.#idle);
    if (this.#state === "unsent") return Effect.void;
    const release = this.#session.tidy(this.#release({ releaseAll: {} }));
    if (this.#state === "complete") {
      // Reading to its end lets the call finish without a reset.
      const finish = this.#session.tidy(this.#call?.next ?? Effect.void);
      return Effect.asVoid(Effect.forkDetach(Effect.andThen(finish, this.#hangUp(release))));
    }
    const end = Effect.andThen(this.#session.tidy(this.#interrupt()), this.#hangUp(release));
    if (!this.#planning || this.#resend) return end;
    const { planningMs } = this.#session.patience;
    const started = Effect.ignore(Effect.timeout(this.#awaitJob(), planningMs));
    return this.#session.beforeClose(Effect.andThen(started, end));
  }

  /**
   * An interrupt cancels only the jobs that Spark has submitted. One that it is still preparing
   * then runs to its end, out of any client's reach. So we let it start first.
   */
  #awaitJob(): Effect.Effect<void, CallFailure> {
    return Effect.suspend(() => this.#read()).pipe(
      Effect.flatMap((response) => {
        if (response) this.#note(response);
        return this.#planning ? this.#awaitJob() : Effect.void;
      }),
    );
  }

  /** Gives `undefined` when the call ends, which servers do from time to time. */
  #read(): Effect.Effect<ExecutePlanResponse | undefined, CallFailure> {
    const { channel } = this.#session;
    const fresh = this.#call === undefined;
    const next = this.#call?.next ?? Effect.flatMap(channel.settled, () => this.#attach().next);
    return next.pipe(
      Effect.tap((response) => {
        if (response) return this.#session.observe(response);
        this.#call = undefined;
        return fresh ? Effect.sleep(PAUSE) : Effect.void;
      }),
      Effect.catch((failure) => {
        this.#call?.cancel();
        this.#call = undefined;
        // Once a response has come, to send the plan again would double rows or effects.
        if (this.#state !== "sent") return Effect.fail(failure);
        this.#resend = failure.errorClass === "INVALID_HANDLE.OPERATION_NOT_FOUND";
        const raced = failure.errorClass === "INVALID_HANDLE.OPERATION_ALREADY_EXISTS";
        return Effect.fail(this.#resend || raced ? failure.asTransient() : failure);
      }),
    );
  }

  #attach(): Responses<ExecutePlanResponse> {
    const { channel, caller } = this.#session;
    const request = { ...caller, operationId: this.#operationId };
    if (this.#state === "unsent" || this.#resend) {
      const plan = this.#plan;
      this.#call = channel.stream(
        service.executePlan,
        { ...request, plan, requestOptions },
        readResponse,
      );
      this.#state = "sent";
      this.#resend = false;
    } else {
      const lastResponseId = this.#lastResponseId;
      this.#call = channel.stream(
        service.reattachExecute,
        { ...request, lastResponseId },
        readResponse,
      );
    }
    return this.#call;
  }

  #note({ responseId, resultComplete, arrowBatch, executionProgress }: ExecutePlanResponse): void {
    this.#state = resultComplete ? "complete" : "running";
    this.#lastResponseId = responseId;
    const working = executionProgress?.stages?.some((stage) => stage.done !== true);
    if (resultComplete ?? arrowBatch ?? working) this.#planning = false;
  }

  #accept(response: ExecutePlanResponse): Effect.Effect<ExecutePlanResponse> {
    const { responseId, arrowBatch } = response;
    this.#note(response);
    if (this.#idleMs !== undefined) {
      // An open call keeps the process alive, and a reader that has paused may never come back.
      this.#idle = setTimeout(() => this.#call?.cancel(), this.#idleMs).unref();
    }
    this.#unreleasedBytes += arrowBatch?.data?.length ?? 0;
    if (this.#unreleasedBytes < RELEASE_EVERY_BYTES) return Effect.succeed(response);
    this.#unreleasedBytes = 0;
    const release = this.#session.tidy(this.#release({ releaseUntil: { responseId } }));
    return Effect.as(Effect.forkDetach(release), response);
  }

  #interrupt(): Effect.Effect<void, CallFailure> {
    const { channel, caller } = this.#session;
    const interrupt = channel.unary(service.interrupt, {
      ...caller,
      interruptType: "INTERRUPT_TYPE_OPERATION_ID",
      operationId: this.#operationId,
    });
    return Effect.flatMap(interrupt, ({ interruptedIds = [] }) => {
      // An interrupt can overtake the plan, which would then run with nobody to end it.
      const early =
        interruptedIds.length === 0 && this.#state === "sent" && this.#call?.ended() === false;
      return early ? Effect.delay(this.#interrupt(), PAUSE) : Effect.void;
    });
  }

  #hangUp(release: Effect.Effect<void>): Effect.Effect<void> {
    return Effect.andThen(
      Effect.sync(() => this.#call?.cancel()),
      release,
    );
  }

  #release(
    extent: { releaseAll: Record<string, never> } | { releaseUntil: { responseId?: string } },
  ): Effect.Effect<unknown, CallFailure> {
    const { channel, caller } = this.#session;
    const operationId = this.#operationId;
    return channel.unary(service.releaseExecute, { ...caller, operationId, ...extent });
  }
}

/** Runs a plan, and gives each of its responses once and in order, or fails. */
export function runPlan(
  session: RemoteSession,
  plan: Plan,
  idleMs: number | undefined,
): Stream.Stream<ExecutePlanResponse, TypedsetError> {
  const opened = Effect.acquireRelease(
    Effect.sync(() => new Execution(session, plan, idleMs)),
    (execution) => execution.close(),
  );
  return Stream.unwrap(
    Effect.map(opened, (execution) =>
      Stream.unfold(undefined, () =>
        Effect.map(execution.next(), (response) => response && ([response, undefined] as const)),
      ),
    ),
  );
}
