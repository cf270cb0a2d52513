import { isIPv4, isIPv6 } from "node:net";
import * as Redacted from "effect/Redacted";
import { ConnectionError } from "../../../errors/errors.js";

/** Where a server is and how to speak to it. */
export interface Endpoint {
  /** `host:port`, which is safe to show. */
  readonly address: string;
  readonly loopback: boolean;
  readonly tls: boolean;
  /** Sent with every call. The token is among them, as `authorization`. */
  readonly headers: Redacted.Redacted<ReadonlyMap<string, string>>;
  readonly userId: string | undefined;
  readonly userAgent: string | undefined;
  readonly sessionId: string | undefined;
  readonly maxMessageBytes: number | undefined;
  readonly keepalive: {
    readonly enabled: boolean | undefined;
    readonly timeMs: number | undefined;
    readonly timeoutMs: number | undefined;
    readonly withoutCalls: boolean | undefined;
  };
}

const DEFAULT_PORT = 15002;
const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;
const PRINTABLE = /^[ -~]*$/;
/** gRPC and HTTP/2 keep these for themselves. */
const RESERVED_HEADER =
  /^grpc-|-bin$|^(connection|content-type|content-length|host|http2-settings|keep-alive|proxy-connection|te|transfer-encoding|upgrade)$/;

const SETTINGS = [
  "token",
  "use_ssl",
  "user_id",
  "user_agent",
  "session_id",
  "grpc_max_message_size",
  "grpc_keepalive_enabled",
  "grpc_keepalive_time_ms",
  "grpc_keepalive_timeout_ms",
  "grpc_keepalive_without_calls",
] as const;
type Setting = (typeof SETTINGS)[number];

/** In a malformed string a token can stand anywhere, so no message quotes any part of it. */
function malformed(reason: string): never {
  throw new ConnectionError({
    message: `The connection string is malformed: ${reason}. Its form is sc://host:port/;name=value;name=value.`,
  });
}

function parseAddress(authority: string): Pick<Endpoint, "address" | "loopback"> {
  if (authority.includes("@")) malformed("it cannot hold user@, so use user_id and token");
  const [, name = "", port = String(DEFAULT_PORT)] =
    /^(\[[^\]]*\]|[^:]*)(?::(.*))?$/s.exec(authority) ?? [];
  const host = name.toLowerCase();
  if (host === "") malformed("it names no host");
  const valid = host.startsWith("[") ? isIPv6(host.slice(1, -1)) : /^[\w.-]+$/.test(host);
  if (!valid) malformed("its host is neither a name nor an IP address");
  if (!/^\d+$/.test(port) || Number(port) < 1 || Number(port) > 65535) {
    malformed("its port must be a number from 1 to 65535");
  }
  return {
    address: `${host}:${Number(port)}`,
    loopback: host === "localhost" || host === "[::1]" || (isIPv4(host) && host.startsWith("127.")),
  };
}

function percentDecoded(text: string, place: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return malformed(`${place} has a bad percent escape; write a percent sign as %25`);
  }
}

function parseParameters(parts: readonly string[]): [Map<Setting, string>, Map<string, string>] {
  const settings = new Map<Setting, string>();
  const headers = new Map<string, string>();
  parts.forEach((part, index) => {
    if (part === "") return;
    const place = `parameter ${index + 1}`;
    const equals = part.indexOf("=");
    if (equals < 1) malformed(`${place} is not name=value`);
    const name = part.slice(0, equals);
    const value = percentDecoded(part.slice(equals + 1), place);
    const key = name.toLowerCase();
    const setting = SETTINGS.find((known) => known === key);
    if (setting ? settings.has(setting) : headers.has(key)) {
      malformed(`${place} repeats an earlier one`);
    }
    if (setting) {
      // As a header, a misspelt `Token` or `Use_SSL` would send the token in clear.
      if (name !== setting) malformed(`${setting} must be written in lower case`);
      if (value === "") malformed(`${setting} is empty`);
      settings.set(setting, value);
    } else {
      if (!/^[\w.-]+$/.test(key) || RESERVED_HEADER.test(key)) {
        malformed(`the name of ${place} is not allowed for a header`);
      }
      if (!PRINTABLE.test(value)) malformed(`the value of ${place} must be printable ASCII`);
      headers.set(key, value);
    }
  });
  return [settings, headers];
}

/** Reads `sc://host:port/;name=value;...`. A name that Spark does not define is a header. */
export function parseConnectionString(remote: string): Endpoint {
  if (!remote.startsWith("sc://")) malformed("it must start with sc://");
  const [location = "", ...parts] = remote.slice("sc://".length).trimEnd().split(";");
  const authority = location.replace(/\/$/, "");
  if (/[/?#]/.test(authority)) malformed("it cannot have a path or a query");
  const { address, loopback } = parseAddress(authority);
  const [settings, headers] = parseParameters(parts);

  const flag = (name: Setting): boolean | undefined => {
    const text = settings.get(name)?.toLowerCase();
    if (text === undefined) return undefined;
    if (text !== "true" && text !== "false") malformed(`${name} must be true or false`);
    return text === "true";
  };
  const count = (name: Setting): number | undefined => {
    const text = settings.get(name);
    if (text === undefined) return undefined;
    if (!/^[1-9]\d*$/.test(text) || Number(text) >= 2 ** 31) {
      malformed(`${name} must be a whole number from 1 to ${2 ** 31 - 1}`);
    }
    return Number(text);
  };

  const token = settings.get("token");
  if (token !== undefined) {
    if (!PRINTABLE.test(token)) malformed("token must be printable ASCII");
    if (headers.has("authorization")) malformed("give token or authorization, not both");
    headers.set("authorization", `Bearer ${token}`);
  }
  const needsTls = headers.has("authorization") && !loopback;
  const tls = flag("use_ssl") ?? needsTls;
  if (needsTls && !tls) {
    throw new ConnectionError({
      message:
        "A token is sent without TLS only to a loopback host. " +
        "Remove use_ssl=false from the connection string, or tunnel through localhost.",
    });
  }
  const sessionId = settings.get("session_id");
  if (sessionId !== undefined && !UUID.test(sessionId)) malformed("session_id must be a UUID");

  return {
    address,
    loopback,
    tls,
    headers: Redacted.make(headers),
    userId: settings.get("user_id"),
    userAgent: settings.get("user_agent"),
    sessionId,
    maxMessageBytes: count("grpc_max_message_size"),
    keepalive: {
      enabled: flag("grpc_keepalive_enabled"),
      timeMs: count("grpc_keepalive_time_ms"),
      timeoutMs: count("grpc_keepalive_timeout_ms"),
      withoutCalls: flag("grpc_keepalive_without_calls"),
    },
  };
}

/** Takes the token out of what a server or a gateway said, since some repeat it. */
export function withoutToken(endpoint: Endpoint, text: string): string {
  const token = Redacted.value(endpoint.headers)
    .get("authorization")
    ?.replace(/^\w+ +/, "");
  if (!token) return text;
  return text.replaceAll(token, "<token>").replaceAll(encodeURIComponent(token), "<token>");
}
