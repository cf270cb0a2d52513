import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import * as Effect from "effect/Effect";
import * as Fiber from "effect/Fiber";
import * as Stream from "effect/Stream";
import { describe, expect, it, vi } from "vitest";
import {
  batch,
  COMPLETE,
  failure,
  mockServer,
  numbers,
  numbersIn,
  PLAN,
  raise,
  retryLater,
  sparkStatus,
  UNAVAILABLE,
  using,
} from "./mock-server.js";

/** Each call gets the next script: responses to send, and perhaps a status to fail with. */
const scripted = (...scripts) =>
  function* () {
    for (const step of scripts.shift()) {
      if ("code" in step) throw step;
      yield step;
    }
  };

const until = (check) => Effect.promise(() => vi.waitFor(check, { timeout: 30_000, interval: 5 }));

describe("reattaching", () => {
  it("goes on from the last response when a stream ends early, even an empty one", async () => {
    const server = await mockServer({
      executePlan: scripted([batch(0, 2), { responseId: "unknown kind" }]),
      reattachExecute: scripted([], [batch(2, 1)], [batch(3, 1), COMPLETE]),
    });
    expect(await using(server.remote, numbers)).toEqual([0, 1, 2, 3]);
    const [{ operationId, requestOptions }] = server.requests("executePlan");
    expect(requestOptions).toContainEqual({ reattachOptions: { reattachable: true } });
    expect(server.requests("reattachExecute")).toMatchObject([
      { operationId, lastResponseId: "unknown kind", clientObservedServerSideSessionId: "first" },
      { operationId, lastResponseId: "unknown kind" },
      { operationId, lastResponseId: "rows-2" },
    ]);
  });

  it.each([
    ["an unavailable server", UNAVAILABLE],
    ["a disconnected cursor", sparkStatus("INVALID_CURSOR.DISCONNECTED")],
    ["a request to retry", retryLater()],
  ])("resumes after %s, with a fresh allowance after each response", async (_, cut) => {
    const server = await mockServer({
      executePlan: scripted([batch(0, 1), cut]),
      reattachExecute: scripted([batch(1, 1), cut], [batch(2, 1), COMPLETE]),
    });
    expect(await using(server.remote, numbers, { patience: { retries: 1 } })).toEqual([0, 1, 2]);
    expect(server.requests("executePlan")).toHaveLength(1);
  });

  it("gives up after its retries", async () => {
    const server = await mockServer({
      executePlan: scripted([batch(0, 1)]),
      reattachExecute: raise(UNAVAILABLE),
    });
    const error = await failure(server.remote, numbers, { patience: { retries: 2 } });
    expect(error._tag).toBe("ConnectionError");
    expect(error.message).toMatch(/was cut and could not be restored: Gone away/);
    expect(server.requests("reattachExecute")).toHaveLength(3);
  });

  it("sends the plan again only if the server never had it", async () => {
    const server = await mockServer({
      executePlan: scripted([UNAVAILABLE], [batch(0, 1), COMPLETE]),
      reattachExecute: raise(sparkStatus("INVALID_HANDLE.OPERATION_NOT_FOUND")),
    });
    expect(await using(server.remote, numbers)).toEqual([0]);
    const [first, second] = server.requests("executePlan");
    expect(second).toEqual(first);
  });

  it("reattaches if the first plan arrives after all", async () => {
    const server = await mockServer({
      executePlan: scripted(
        [UNAVAILABLE],
        [sparkStatus("INVALID_HANDLE.OPERATION_ALREADY_EXISTS")],
      ),
      reattachExecute: scripted(
        [sparkStatus("INVALID_HANDLE.OPERATION_NOT_FOUND")],
        [batch(0, 1), COMPLETE],
      ),
    });
    expect(await using(server.remote, numbers)).toEqual([0]);
  });

  it.each([
    "INVALID_HANDLE.OPERATION_NOT_FOUND",
    "INVALID_HANDLE.OPERATION_ABANDONED",
    "INVALID_CURSOR.POSITION_NOT_AVAILABLE",
  ])("rejects on %s once rows have come", async (errorClass) => {
    const server = await mockServer({
      executePlan: scripted([batch(0, 1)]),
      reattachExecute: raise(sparkStatus(errorClass)),
    });
    expect(await failure(server.remote, numbers)).toMatchObject({
      _tag: "ConnectionError",
      errorClass,
    });
    expect(server.requests("executePlan")).toHaveLength(1);
  });
});

describe("a lost session", () => {
  it.each([
    [sparkStatus("INVALID_HANDLE.SESSION_NOT_FOUND")],
    [sparkStatus("INVALID_HANDLE.SESSION_CLOSED")],
    [sparkStatus("INVALID_HANDLE.SESSION_CHANGED")],
    [{ ...COMPLETE, serverSideSessionId: "second" }],
  ])("is reported, and stays lost (%#)", async (sign) => {
    const server = await mockServer({ executePlan: scripted([sign]) });
    const errors = await using(server.remote, (client) =>
      Effect.all([Effect.flip(numbers(client)), Effect.flip(client.getConfig(["a"]))]),
    );
    for (const error of errors) {
      expect(error._tag).toBe("ConnectionError");
      expect(error.message).toMatch(/^The session on 127\.0\.0\.1:\d+ is lost/);
    }
    expect(server.requests("config")).toEqual([]);
  });
});

describe("ending", () => {
  const lastCalls = (server) => server.calls.slice(2).map(({ name }) => name);
  async function* endless(_, call) {
    yield batch(0, 1);
    await once(call, "cancelled");
  }

  it("releases what has been read as it goes, and all at the end", async () => {
    const size = 300_000;
    const batches = Array.from({ length: 5 }, (_, index) => batch(index * size, size));
    const server = await mockServer({ executePlan: scripted([...batches, COMPLETE]) });
    await using(server.remote, (client) =>
      Effect.andThen(
        Stream.runDrain(client.execute(PLAN)),
        until(() => expect(server.requests("releaseExecute")).toHaveLength(2)),
      ),
    );
    expect(server.requests("releaseExecute")).toMatchObject([
      { releaseUntil: { responseId: `rows-${3 * size}` } },
      { releaseAll: {} },
    ]);
    expect(server.requests("interrupt")).toEqual([]);
  });

  it("interrupts and releases when the reader leaves early", async () => {
    const server = await mockServer({ executePlan: endless });
    await using(server.remote, (client) => Stream.runHead(client.execute(PLAN)));
    expect(lastCalls(server)).toEqual(["interrupt", "releaseExecute", "releaseSession"]);
    const [{ operationId }] = server.requests("executePlan");
    expect(server.requests("interrupt")).toMatchObject([
      { operationId, interruptType: "INTERRUPT_TYPE_OPERATION_ID" },
    ]);
  });

  it("interrupts again if the interrupt overtook the plan", async () => {
    const answers = [{}, { interruptedIds: ["found"] }];
    const server = await mockServer({
      async *executePlan(_, call) {
        yield* await once(call, "cancelled").then(() => []);
      },
      interrupt: () => answers.shift(),
    });
    await using(server.remote, (client) =>
      Effect.gen(function* () {
        const running = yield* Effect.forkChild(Stream.runDrain(client.execute({ command: {} })));
        yield* until(() => expect(server.requests("executePlan")).toHaveLength(1));
        yield* Fiber.interrupt(running);
      }),
    );
    expect(lastCalls(server)).toEqual([
      "interrupt",
      "interrupt",
      "releaseExecute",
      "releaseSession",
    ]);
  });

  it("lets a query start its job before it interrupts it, without holding up the reader", async () => {
    let startJob;
    const started = new Promise((resolve) => (startJob = resolve));
    const server = await mockServer({
      executePlan: scripted([{ responseId: "idle", executionProgress: {} }]),
      async *reattachExecute(_, call) {
        await started;
        yield { responseId: "busy", executionProgress: { stages: [{ numTasks: 1n }] } };
        await once(call, "cancelled");
      },
    });
    await using(
      server.remote,
      (client) => Effect.map(Stream.runHead(client.execute(PLAN)), () => startJob()),
      { patience: { planningMs: 999_000 } },
    );
    expect(lastCalls(server)).toEqual([
      "reattachExecute",
      "interrupt",
      "releaseExecute",
      "releaseSession",
    ]);
  });

  it("does not wait for a server that has stopped answering", async () => {
    const never = () => new Promise(() => undefined);
    const server = await mockServer({
      executePlan: endless,
      interrupt: never,
      releaseExecute: never,
      releaseSession: never,
    });
    const first = await using(server.remote, (client) => Stream.runHead(client.execute(PLAN)), {
      patience: { tidyMs: 30 },
    });
    expect(numbersIn([first.value])).toEqual([0]);
  });

  it("fails a query that outlives its session", async () => {
    const server = await mockServer({ executePlan: endless });
    const running = await using(server.remote, (client) =>
      Effect.tap(
        Effect.forkDetach(Effect.flip(numbers(client))),
        until(() => expect(server.requests("executePlan")).toHaveLength(1)),
      ),
    );
    expect((await Effect.runPromise(Fiber.join(running))).message).toMatch(/session has stopped/);
  });
});

describe("a slow reader", () => {
  it("holds the server back", async () => {
    const size = 250_000;
    let sent = 0;
    const server = await mockServer({
      *executePlan(_, call) {
        for (; sent < 100 && !call.cancelled; sent++) yield batch(sent * size, size);
      },
    });
    const pause = async () => {
      for (let before = -1; before !== sent; await sleep(200)) before = sent;
      expect(sent).toBeLessThan(40);
    };
    await using(server.remote, (client) =>
      Stream.runHead(Stream.tap(client.execute(PLAN), () => Effect.promise(pause))),
    );
    expect(sent).toBeGreaterThan(0);
  });

  it("is hung up on, and resumes when it reads again", async () => {
    const hungUp = vi.fn();
    const server = await mockServer({
      *executePlan(_, call) {
        call.on("cancelled", hungUp).end = () => undefined;
        yield batch(0, 1);
      },
      reattachExecute: scripted([batch(1, 1), COMPLETE]),
    });
    const paused = () => until(() => expect(hungUp).toHaveBeenCalled());
    const responses = await using(
      server.remote,
      (client) => Stream.runCollect(Stream.tap(client.execute(PLAN), paused)),
      { patience: { idleMs: 10 } },
    );
    expect(numbersIn(responses)).toEqual([0, 1]);
  });
});
