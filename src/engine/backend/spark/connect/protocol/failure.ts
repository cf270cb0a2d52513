import { caller } from "./caller.js";
import { bytes, int32, int64, list, map, message, string, type Value } from "./declare.js";

const Any = message("google.protobuf.Any", () => ({ typeUrl: [1, string], value: [2, bytes] }));

/** What gRPC's trailer `grpc-status-details-bin` holds. */
export const Status = message("google.rpc.Status", () => ({ details: [3, list(Any)] }));

export const ErrorInfo = message("google.rpc.ErrorInfo", () => ({
  reason: [1, string],
  metadata: [3, map(string)],
}));
export type ErrorInfo = Value<typeof ErrorInfo>;

const Duration = message("google.protobuf.Duration", () => ({
  seconds: [1, int64],
  nanos: [2, int32],
}));

export const RetryInfo = message("google.rpc.RetryInfo", () => ({ retryDelay: [1, Duration] }));

export const FetchErrorDetailsRequest = message("FetchErrorDetailsRequest", () => ({
  ...caller(4, 5),
  errorId: [3, string],
}));

const SparkThrowable = message("FetchErrorDetailsResponse.SparkThrowable", () => ({
  errorClass: [1, string],
  messageParameters: [2, map(string)],
  sqlState: [4, string],
}));

const Thrown = message("FetchErrorDetailsResponse.Error", () => ({
  errorTypeHierarchy: [1, list(string)],
  message: [2, string],
  causeIdx: [4, int32],
  sparkThrowable: [5, SparkThrowable],
}));
/** One JVM exception. */
export type Thrown = Value<typeof Thrown>;

export const FetchErrorDetailsResponse = message("FetchErrorDetailsResponse", () => ({
  rootErrorIdx: [1, int32],
  errors: [2, list(Thrown)],
}));
