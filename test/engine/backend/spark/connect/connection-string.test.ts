import { inspect } from "node:util";
import * as Redacted from "effect/Redacted";
import { expect, it } from "vitest";
import { parseConnectionString } from "../../../../../src/engine/backend/spark/connect/connection-string.js";
import { failure } from "./mock-server.js";

it.each([
  ["sc://spark.example", { address: "spark.example:15002", tls: false, loopback: false }],
  ["sc://Spark.example:443/\n", { address: "spark.example:443", tls: false }],
  ["sc://[::1]:7/;token=t", { address: "[::1]:7", tls: false, loopback: true }],
  ["sc://localhost;token=t;", { tls: false, loopback: true }],
  ["sc://127.0.0.2/;token=t", { tls: false, loopback: true }],
  ["sc://localhost/;token=t;use_ssl=TRUE", { tls: true }],
  ["sc://spark.example/;token=t", { tls: true }],
  ["sc://127.spark.example/;token=t", { tls: true }],
  ["sc://localhost.example/;Authorization=Basic%20dA==", { tls: true }],
  ["sc://h/;user_id=a%3Bb;user_agent=c+d", { userId: "a;b", userAgent: "c+d" }],
  ["sc://h/;grpc_max_message_size=9", { maxMessageBytes: 9 }],
  ["sc://h/;grpc_keepalive_time_ms=20000", { keepalive: { timeMs: 20_000 } }],
])("reads %j", (remote, endpoint) => {
  expect(parseConnectionString(remote)).toMatchObject(endpoint);
});

it("makes headers of the token and of other names, and shows neither", () => {
  const endpoint = parseConnectionString("sc://h/;token=s3cret==;X-Key=s3cret%21;user_id=u");
  expect(Object.fromEntries(Redacted.value(endpoint.headers))).toEqual({
    authorization: "Bearer s3cret==",
    "x-key": "s3cret!",
  });
  expect(inspect(endpoint, { depth: 9, showHidden: true })).not.toContain("s3cret");
  expect(JSON.stringify(endpoint)).not.toContain("s3cret");
});

it.each([
  ["", "must start with sc://"],
  ["http://localhost/;token=s3cret", "must start with sc://"],
  ["sc:///;token=s3cret", "names no host"],
  ["sc://me:s3cret@localhost", "cannot hold user@"],
  ["sc://localhost token=s3cret", "neither a name nor an IP address"],
  ["sc://[s3cret]", "neither a name nor an IP address"],
  ["sc://localhost:s3cret", "port must be a number"],
  ["sc://localhost:65536", "port must be a number"],
  ["sc://localhost:", "port must be a number"],
  ["sc://localhost/token=s3cret", "cannot have a path"],
  ["sc://localhost?token=s3cret", "cannot have a path or a query"],
  ["sc://localhost/;user_id=u;s3cret", "parameter 2 is not name=value"],
  ["sc://localhost/;token=s3cret%", "bad percent escape"],
  ["sc://localhost/;token=", "token is empty"],
  ["sc://localhost/;token=s3cret%0A", "printable ASCII"],
  ["sc://localhost/;x-key=s3cret%C3%A9", "printable ASCII"],
  ["sc://localhost/;token:s3cret==", "not allowed for a header"],
  ["sc://localhost/;grpc-timeout=s3cret", "not allowed for a header"],
  ["sc://localhost/;Token=s3cret", "token must be written in lower case"],
  ["sc://localhost/;token=s3cret;token=s3cret", "parameter 2 repeats"],
  ["sc://localhost/;token=s3cret;authorization=s3cret", "not both"],
  ["sc://localhost/;use_ssl=true,token=s3cret", "use_ssl must be true or false"],
  ["sc://localhost/;session_id=s3cret", "must be a UUID"],
  ["sc://localhost/;grpc_max_message_size=s3cret", "must be a whole number"],
])("refuses %j without quoting it", async (remote, reason) => {
  expect(() => parseConnectionString(remote)).toThrow(reason);
  const error = await failure(remote);
  expect(error._tag).toBe("ConnectionError");
  expect(inspect(error, { depth: 9, showHidden: true })).not.toContain("s3cret");
});

it.each(["token=t", "authorization=t"])("never sends %s in clear beyond loopback", (secret) => {
  expect(() => parseConnectionString(`sc://spark.example/;${secret};use_ssl=false`)).toThrow(
    "without TLS only to a loopback host",
  );
});
