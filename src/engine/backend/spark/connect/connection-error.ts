import { status } from "@grpc/grpc-js";
import * as Redacted from "effect/Redacted";
import {
  ConnectionError,
  ExecutionError,
  type TypedsetError,
  UnsupportedError,
} from "../../../errors/errors.js";
import type { CallFailure } from "./call-failure.js";
import { type Endpoint, withoutToken } from "./connection-string.js";

/** What to check, by what the network said. The first match counts. */
const advice: readonly (readonly [RegExp, string])[] = [
  [/ECONNREFUSED/, "Check the host and the port, and that the server is running."],
  [/Name resolution failed/, "Check the host's name."],
  [/altnames/, "Use the name that the server's certificate was issued for."],
  [/certificate/i, "To trust a private authority, name its PEM file in NODE_EXTRA_CA_CERTS."],
  [/SSL routines|before secure TLS/, "Check that the server uses TLS."],
  [/./, "Check that it is a Spark Connect server, and whether it needs use_ssl=true."],
];

function networkReason(endpoint: Endpoint, { details }: CallFailure): string {
  return withoutToken(endpoint, details)
    .replace(/^No connection established\. Last error: (Error: )?/, "")
    .replace(/\s*Resolution note: *$/, "")
    .replace(/[\s.]+$/, "");
}

export function sessionLost(endpoint: Endpoint, errorClass: string): ConnectionError {
  return new ConnectionError({
    errorClass,
    message:
      `The session on ${endpoint.address} is lost: the server restarted, or the session expired ` +
      "or was closed. Its views and cached data are gone. Open a new session.",
  });
}

/** Restates a failure to get through to Spark, or gives nothing if Spark itself raised it. */
export function fromTransport(
  endpoint: Endpoint,
  failure: CallFailure,
  wasConnected: boolean,
): TypedsetError | undefined {
  const { address } = endpoint;
  const { code, errorClass } = failure;
  const reason = networkReason(endpoint, failure);
  if (code === status.UNAUTHENTICATED || code === status.PERMISSION_DENIED) {
    const message = Redacted.value(endpoint.headers).has("authorization")
      ? `The server at ${address} refused the token: ${reason}.`
      : `The server at ${address} needs a token: ${reason}. Add ;token=... to the connection string.`;
    return new ConnectionError({ message, errorClass });
  }
  if (/^INVALID_(CURSOR|HANDLE\.OPERATION)/.test(errorClass ?? "")) {
    const message = `The result from ${address} broke off, and the server no longer holds the rest. Run the query again.`;
    return new ConnectionError({ message, errorClass });
  }
  if (failure.info !== undefined && !failure.transient) return undefined;
  if (!wasConnected) {
    const check = advice.find(([pattern]) => pattern.test(reason))?.[1] ?? "";
    return new ConnectionError({ message: `Cannot connect to ${address}: ${reason}. ${check}` });
  }
  if (failure.transient) {
    const message = `The connection to ${address} was cut and could not be restored: ${reason}.`;
    return new ConnectionError({ message, errorClass });
  }
  if (code === status.UNIMPLEMENTED) {
    return new UnsupportedError({ message: `The server at ${address} lacks a call: ${reason}.` });
  }
  if (code === status.RESOURCE_EXHAUSTED && /larger than max|exceeds maximum size/.test(reason)) {
    const setting = reason.startsWith("Received")
      ? "grpc_max_message_size in the connection string"
      : "spark.connect.grpc.maxInboundMessageSize on the server";
    return new ExecutionError({ message: `A message is too large: ${reason}. Raise ${setting}.` });
  }
  // Spark reports an error that is fatal to a thread, such as a lack of memory, as UNKNOWN.
  if (code === status.UNKNOWN || errorClass !== undefined) return undefined;
  return new ConnectionError({
    message: `A call to ${address} failed (${status[code]}): ${reason}.`,
  });
}
