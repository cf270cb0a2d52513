import { status, type StatusObject } from "@grpc/grpc-js";
import * as Data from "effect/Data";
import { decode } from "./protocol/codec.js";
import type { Message } from "./protocol/declare.js";
import { ErrorInfo, RetryInfo, Status } from "./protocol/failure.js";

/** A gRPC call that failed. It is restated before a user sees it, and never kept as a cause. */
export class CallFailure extends Data.TaggedError("CallFailure")<{
  readonly code: status;
  readonly details: string;
  /** Present when Spark itself raised the error. */
  readonly info?: ErrorInfo | undefined;
  /** Present when the server asks for another try. */
  readonly retryAfterMs?: number | undefined;
}> {
  /** Spark leaves the class out of `info` when the error's parameters are long. */
  get errorClass(): string | undefined {
    return this.info?.metadata?.errorClass ?? /^\[([A-Z][A-Z\d_.]*)\]/.exec(this.details)?.[1];
  }

  /** Whether the fault lies between us and Spark, so that the same call may yet succeed. */
  get transient(): boolean {
    if (this.retryAfterMs !== undefined) return true;
    if (this.errorClass === "INVALID_CURSOR.DISCONNECTED") return true;
    if (this.code === status.UNAVAILABLE) return true;
    if (this.info !== undefined) return false;
    return this.code === status.CANCELLED || /RST_STREAM|excess pings/.test(this.details);
  }

  /** The same failure, for a caller that knows how to get past it on the next try. */
  asTransient(): CallFailure {
    const { code, details, info } = this;
    return new CallFailure({ code, details, info, retryAfterMs: 0 });
  }
}

function detail<A>({ metadata }: StatusObject, type: Message<A>): A | undefined {
  const [trailer] = metadata.get("grpc-status-details-bin");
  if (!Buffer.isBuffer(trailer)) return undefined;
  try {
    const { details = [] } = decode(Status, trailer);
    const found = details.find(({ typeUrl }) => typeUrl?.endsWith(`/${type.name}`));
    return found && decode(type, found.value ?? new Uint8Array());
  } catch {
    // The status still has its code and its text.
    return undefined;
  }
}

export function fromStatus(ending: StatusObject): CallFailure {
  const retry = detail(ending, RetryInfo);
  const { seconds = 0n, nanos = 0 } = retry?.retryDelay ?? {};
  return new CallFailure({
    code: ending.code,
    details: ending.details,
    info: detail(ending, ErrorInfo),
    retryAfterMs: retry && Number(seconds) * 1000 + nanos / 1e6,
  });
}
