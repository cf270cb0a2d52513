import { createSecureContext } from "node:tls";
import * as grpc from "@grpc/grpc-js";
import * as Effect from "effect/Effect";
import * as Redacted from "effect/Redacted";
import { CallFailure, fromStatus } from "./call-failure.js";
import type { Endpoint } from "./connection-string.js";
import { decode, encode } from "./protocol/codec.js";
import type { Method } from "./protocol/service.js";

const MAX_MESSAGE_BYTES = 128 * 2 ** 20;
/** Spark can send its last 10 MB again, so less than that may be on the way when a link is cut. */
const WINDOW_BYTES = 4 * 2 ** 20;
/** Spark hangs up on a client that pings much more often. */
const KEEPALIVE_MS = 120_000;

/** The responses to one streaming call. The server is held back while they are not taken. */
export interface Responses<A> {
  /** Gives `undefined` at the end. All that arrived before a failure is given before it. */
  readonly next: Effect.Effect<A | undefined, CallFailure>;
  readonly ended: () => boolean;
  readonly cancel: () => void;
}

function channelOptions({ keepalive, loopback, maxMessageBytes }: Endpoint): grpc.ChannelOptions {
  return {
    "grpc.max_receive_message_length": maxMessageBytes ?? MAX_MESSAGE_BYTES,
    "grpc-node.flow_control_window": WINDOW_BYTES,
    "grpc.initial_reconnect_backoff_ms": 100,
    "grpc.max_reconnect_backoff_ms": 2000,
    "grpc.keepalive_time_ms": keepalive.enabled === false ? -1 : (keepalive.timeMs ?? KEEPALIVE_MS),
    "grpc.keepalive_timeout_ms": keepalive.timeoutMs ?? 20_000,
    "grpc.keepalive_permit_without_calls": keepalive.withoutCalls === true ? 1 : 0,
    "grpc.use_local_subchannel_pool": 1,
    "grpc.service_config_disable_resolution": 1,
    "grpc.enable_channelz": 0,
    "grpc.enable_retries": 0,
    // A token for a loopback host travels in clear, so it must not leave by way of `https_proxy`.
    "grpc.enable_http_proxy": loopback ? 0 : 1,
  };
}

/** gRPC calls as Effects. It keeps the process alive only while a call is under way. */
export class Channel {
  readonly #client: grpc.Client;
  readonly #headers = new grpc.Metadata();
  readonly #calls = new Set<grpc.Call>();
  readonly #connectMs: number;
  #closed = false;

  constructor(endpoint: Endpoint, connectMs: number) {
    const { credentials } = grpc;
    // With its own context, gRPC could ignore the authorities that Node has been told to trust.
    const security = endpoint.tls
      ? credentials.createFromSecureContext(createSecureContext())
      : credentials.createInsecure();
    this.#client = new grpc.Client(`dns:${endpoint.address}`, security, channelOptions(endpoint));
    this.#connectMs = connectMs;
    for (const [name, value] of Redacted.value(endpoint.headers)) this.#headers.set(name, value);
  }

  close(): void {
    this.#closed = true;
    for (const call of this.#calls) call.cancel();
    this.#client.close();
  }

  /**
   * Waits until an attempt to connect has succeeded or failed; a call then tells why it failed.
   * gRPC alone would wait without end for a peer that says nothing.
   */
  readonly settled: Effect.Effect<void, CallFailure> = Effect.callback((resume) => {
    const { IDLE, CONNECTING } = grpc.connectivityState;
    const channel = this.#client.getChannel();
    const deadline = Date.now() + this.#connectMs;
    const fail = (code: grpc.status, details: string): void =>
      resume(Effect.fail(new CallFailure({ code, details })));
    const check = (late?: Error): void => {
      const state = this.#closed ? undefined : channel.getConnectivityState(true);
      if (state === undefined) fail(grpc.status.ABORTED, "the channel is closed");
      else if (state !== IDLE && state !== CONNECTING) resume(Effect.void);
      else if (late) fail(grpc.status.UNAVAILABLE, `no answer in ${this.#connectMs / 1000} s`);
      else channel.watchConnectivityState(state, deadline, check);
    };
    check();
  });

  unary<Request extends object, Response>(
    method: Method<Request, Response>,
    request: NoInfer<Request>,
  ): Effect.Effect<Response, CallFailure> {
    return this.upload(method, [request]);
  }

  /** Sends requests as fast as the server takes them, and gives its one response. */
  upload<Request extends object, Response>(
    method: Method<Request, Response>,
    requests: Iterable<NoInfer<Request>>,
  ): Effect.Effect<Response, CallFailure> {
    const send = Effect.callback<Response, CallFailure>((resume) => {
      const call = this.#client.makeClientStreamRequest(
        method.path,
        (request: Request) => encode(method.request, request),
        (data) => decode(method.response, data),
        this.#headers.clone(),
        (error, response) =>
          resume(error ? Effect.fail(fromStatus(error)) : Effect.succeed(response as Response)),
      );
      this.#track(call);
      const unsent = requests[Symbol.iterator]();
      const write = (): void => {
        while (this.#calls.has(call)) {
          const request = unsent.next();
          if (request.done === true) return void call.end();
          if (!call.write(request.value)) return;
        }
      };
      call.on("drain", write);
      write();
      return Effect.sync(() => call.cancel());
    });
    return Effect.andThen(this.settled, send);
  }

  /** Starts a streaming call, once the channel has `settled`. */
  stream<Request extends object, Response>(
    method: Method<Request, Response>,
    request: NoInfer<Request>,
    read: (message: Uint8Array) => NoInfer<Response>,
  ): Responses<Response> {
    const call = this.#client.makeServerStreamRequest(
      method.path,
      (data: Buffer) => data,
      read,
      encode(method.request, request),
      this.#headers.clone(),
    );
    this.#track(call);
    let ending: grpc.StatusObject | undefined;
    let wake: (() => void) | undefined;
    call.on("readable", () => wake?.());
    call.on("status", (status) => {
      ending = status;
      wake?.();
    });
    // The status tells the same, but an error that has no listener is thrown.
    call.on("error", () => undefined);

    const next = Effect.callback<Response | undefined, CallFailure>((resume) => {
      wake = () => {
        const response = call.read() as Response | null;
        if (response === null && ending === undefined) return;
        wake = undefined;
        if (response !== null) resume(Effect.succeed(response));
        else if (ending && ending.code !== grpc.status.OK) resume(Effect.fail(fromStatus(ending)));
        else resume(Effect.succeed(undefined));
      };
      wake();
      return Effect.sync(() => (wake = undefined));
    });
    return { next, ended: () => ending !== undefined, cancel: () => call.cancel() };
  }

  #track(call: grpc.Call): void {
    this.#calls.add(call);
    call.on("status", () => this.#calls.delete(call));
  }
}
