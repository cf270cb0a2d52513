import { execFile, execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { ServerCredentials } from "@grpc/grpc-js";
import * as Effect from "effect/Effect";
import { afterAll, beforeAll, describe, expect, it, vi } from "vitest";
import { batch, failure, mockServer, using } from "./mock-server.js";

const client = new URL(
  "../../../../../src/engine/backend/spark/connect/client.ts",
  import.meta.url,
);

/** Reads one response in a process of its own, and closes neither the result nor the session. */
const carelessProgram = `
  import * as Effect from "effect/Effect";
  import * as Scope from "effect/Scope";
  import * as Stream from "effect/Stream";
  import { connect } from ${JSON.stringify(client)};
  const opening = connect(process.argv[1], { patience: { idleMs: 50 } });
  const client = await Effect.runPromise(Scope.provide(opening, Scope.makeUnsafe()));
  const responses = Stream.toAsyncIterable(client.execute({}))[Symbol.asyncIterator]();
  console.log((await responses.next()).value.responseId);
`;

const runCareless = (remote, env = {}) =>
  promisify(execFile)(
    process.execPath,
    ["--import", "tsx", "--input-type=module", "-e", carelessProgram, remote],
    { env: { ...process.env, ...env }, timeout: 100_000 },
  );

function* executePlan(_, call) {
  call.end = () => undefined;
  yield batch(0, 1);
}

it("lets a process exit that forgot its session, and logs no token", async () => {
  const server = await mockServer({ executePlan });
  const { stdout, stderr } = await runCareless(`${server.remote}/;token=s3cret`, {
    GRPC_TRACE: "all",
    GRPC_VERBOSITY: "DEBUG",
  });
  expect(stdout).toBe("rows-0\n");
  expect(stderr).toContain("ExecutePlan");
  expect(stderr).not.toContain("s3cret");
});

it("reaches a loopback host directly, whatever proxy is set", async () => {
  const [server, proxy] = [await mockServer(), await mockServer()];
  vi.stubEnv("grpc_proxy", `http://127.0.0.1:${proxy.port}`).stubEnv("no_grpc_proxy", "none");
  const opening = using(`${server.remote}/;token=s3cret`, Effect.succeed);
  expect((await opening.finally(() => vi.unstubAllEnvs())).sparkVersion).toBe("4.1.0");
});

const hasOpenSsl = spawnSync("openssl", ["version"]).status === 0;

describe.skipIf(!hasOpenSsl && !process.env.CI)("TLS (needs openssl)", () => {
  let folder, certificate, security;
  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), "typedset-tls-"));
    certificate = join(folder, "cert.pem");
    const request =
      "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 1 -keyout key.pem " +
      "-out cert.pem -subj /CN=localhost -addext subjectAltName=DNS:localhost";
    execFileSync("openssl", request.split(" "), { cwd: folder, stdio: "ignore" });
    security = ServerCredentials.createSsl(null, [
      { private_key: readFileSync(join(folder, "key.pem")), cert_chain: readFileSync(certificate) },
    ]);
  });
  afterAll(() => rmSync(folder, { recursive: true }));
  const once = { patience: { retries: 0 } };

  it("trusts an authority in NODE_EXTRA_CA_CERTS", async () => {
    const server = await mockServer({ executePlan }, security);
    const remote = `sc://localhost:${server.port}/;use_ssl=true;token=s3cret`;
    const { stdout } = await runCareless(remote, { NODE_EXTRA_CA_CERTS: certificate });
    expect(stdout).toBe("rows-0\n");
    expect(server.calls[0].headers.authorization).toBe("Bearer s3cret");
  });

  it("sends nothing to a server that it does not trust", async () => {
    const server = await mockServer({}, security);
    const error = await failure(`sc://localhost:${server.port}/;use_ssl=true`, undefined, once);
    expect(error.message).toMatch(/self.signed certificate.*NODE_EXTRA_CA_CERTS/);
    expect(server.calls).toEqual([]);
  });

  it("says so when only one side uses TLS", async () => {
    const [secure, plain] = [await mockServer({}, security), await mockServer()];
    expect((await failure(secure.remote, undefined, once)).message).toContain("needs use_ssl=true");
    const error = await failure(`sc://localhost:${plain.port}/;use_ssl=true`, undefined, once);
    expect(error.message).toContain("Check that the server uses TLS.");
  });
});
