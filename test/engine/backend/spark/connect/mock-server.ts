import * as grpc from "@grpc/grpc-js";
import { tableFromArrays, tableFromIPC, tableToIPC } from "apache-arrow";
import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import { onTestFinished } from "vitest";
import { connect } from "../../../../../src/engine/backend/spark/connect/client.js";
import { decode, encode } from "../../../../../src/engine/backend/spark/connect/protocol/codec.js";
import {
  ErrorInfo,
  RetryInfo,
  Status,
} from "../../../../../src/engine/backend/spark/connect/protocol/failure.js";
import { service } from "../../../../../src/engine/backend/spark/connect/protocol/service.js";

export const PLAN = { root: { sql: { query: "SELECT n" } } };
export const COMPLETE = { responseId: "end", resultComplete: {} };

const streaming = ["executePlan", "reattachExecute"];
const defaults = {
  analyzePlan: () => ({ sparkVersion: { version: "4.1.0" }, serverSideSessionId: "first" }),
  interrupt: ({ operationId }) => ({ interruptedIds: [operationId] }),
};

/**
 * A Spark Connect server on loopback, for the length of a test. A handler takes a request and
 * returns, or yields, the responses; it throws a status to fail.
 */
export async function mockServer(
  handlers = {},
  security = grpc.ServerCredentials.createInsecure(),
) {
  const calls = [];
  const server = new grpc.Server();
  for (const [name, { path, request, response }] of Object.entries(service)) {
    const handler = handlers[name] ?? defaults[name] ?? (() => ({}));
    const answer = (call, request) => {
      calls.push({ name, request, headers: call.metadata.getMap() });
      return handler(request, call);
    };
    const serve = async (call, reply) => {
      try {
        if (name === "addArtifacts") return reply(null, await answer(call, await call.toArray()));
        if (reply) return reply(null, await answer(call, call.request));
        for await (const item of answer(call, call.request)) {
          await new Promise((written) => call.write(item, written));
        }
        call.end();
      } catch (status) {
        if (reply) reply(status);
        else call.emit("error", status);
      }
    };
    server.register(
      path,
      serve,
      (value) => encode(response, value),
      (data) => decode(request, data),
      streaming.includes(name)
        ? "serverStream"
        : name === "addArtifacts"
          ? "clientStream"
          : "unary",
    );
  }
  const port = await new Promise((resolve, reject) =>
    server.bindAsync("127.0.0.1:0", security, (error, port) =>
      error ? reject(error) : resolve(port),
    ),
  );
  onTestFinished(() => server.forceShutdown());
  return {
    port,
    remote: `sc://127.0.0.1:${port}`,
    calls,
    requests: (name) => calls.filter((call) => call.name === name).map((call) => call.request),
    stop: () => server.forceShutdown(),
  };
}

function withDetail(code, details, type, value) {
  const metadata = new grpc.Metadata();
  const detail = { typeUrl: `type.googleapis.com/${type.name}`, value: encode(type, value) };
  metadata.set("grpc-status-details-bin", encode(Status, { details: [detail] }));
  return { code, details, metadata };
}

/** An error as Spark raises it. */
export const sparkStatus = (errorClass, details = `[${errorClass}] Failed.`, more = {}) =>
  withDetail(grpc.status.INTERNAL, details, ErrorInfo, {
    metadata: { ...(errorClass && { errorClass }), ...more },
  });

export const retryLater = () =>
  withDetail(grpc.status.RESOURCE_EXHAUSTED, "Busy", RetryInfo, { retryDelay: { nanos: 1000 } });

export const UNAVAILABLE = { code: grpc.status.UNAVAILABLE, details: "Gone away" };

export const raise = (status) => () => {
  throw status;
};

/** A response that holds the numbers from `start` on. */
export function batch(start, length) {
  const n = Int32Array.from({ length }, (_, index) => start + index);
  const data = tableToIPC(tableFromArrays({ n }));
  return {
    responseId: `rows-${start}`,
    arrowBatch: { data, rowCount: BigInt(length), startOffset: BigInt(start) },
  };
}

export const using = (remote, use, options = {}) =>
  Effect.runPromise(Effect.scoped(Effect.flatMap(connect(remote, options), use)));

/** The error that `using` fails with. */
export const failure = (remote, use = () => Effect.void, options = {}) =>
  Effect.runPromise(Effect.flip(Effect.scoped(Effect.flatMap(connect(remote, options), use))));

export const numbersIn = (responses) =>
  responses.flatMap(({ arrowBatch }) =>
    arrowBatch ? [...tableFromIPC(arrowBatch.data).getChildAt(0)] : [],
  );

export const numbers = (client) => Effect.map(Stream.runCollect(client.execute(PLAN)), numbersIn);
