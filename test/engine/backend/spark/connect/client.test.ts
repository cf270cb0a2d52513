import { createHash, randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:net";
import { inspect } from "node:util";
import { status } from "@grpc/grpc-js";
import * as Effect from "effect/Effect";
import { describe, expect, it, onTestFinished } from "vitest";
import { failure, mockServer, numbers, raise, UNAVAILABLE, using } from "./mock-server.js";

async function listening(onSocket) {
  const server = createServer((socket) => onSocket(socket.on("error", () => undefined).resume()));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return { server, remote: `sc://127.0.0.1:${server.address().port}` };
}

describe("connecting", () => {
  it("names the session, and sends the token and the headers with every call", async () => {
    const server = await mockServer();
    const sessionId = "550e8400-e29b-41d4-a716-446655440000";
    const remote = `${server.remote}/;token=s3cret;x-cluster=c%201;user_id=ada;session_id=${sessionId}`;
    const client = await using(remote, Effect.succeed, { appName: "tour" });
    expect(client.sparkVersion).toBe("4.1.0");
    expect(inspect(client, { depth: 9, showHidden: true })).not.toContain("s3cret");
    const call = {
      headers: { authorization: "Bearer s3cret", "x-cluster": "c 1" },
      request: {
        sessionId,
        userContext: { userId: "ada" },
        clientType: expect.stringMatching(/^typedset .*app\/tour$/),
      },
    };
    expect(server.calls).toMatchObject([
      { name: "analyzePlan", ...call },
      { name: "releaseSession", ...call },
    ]);
  });

  it("names a closed port", async () => {
    const { server, remote } = await listening(() => undefined);
    await once(server.close(), "close");
    const error = await failure(remote);
    expect(error._tag).toBe("ConnectionError");
    expect(error.message).toMatch(/^Cannot connect to 127.* ECONNREFUSED .* server is running\.$/);
  });

  it("names a peer that says nothing", async () => {
    const { remote } = await listening((socket) => onTestFinished(() => void socket.destroy()));
    const error = await failure(remote, undefined, { patience: { connectMs: 100 } });
    expect(error.message).toMatch(/^Cannot connect to .*: no answer in 0.1 s\. Check that it is/);
  });

  it("names a peer that is not Spark", async () => {
    const web = await listening((socket) => socket.end("HTTP/1.1 400 Bad Request\r\n\r\n"));
    const other = await mockServer({ analyzePlan: raise({ code: status.UNIMPLEMENTED }) });
    for (const { remote } of [web, other]) {
      const error = await failure(remote, undefined, { patience: { retries: 0 } });
      expect(error._tag).toBe("ConnectionError");
      expect(error.message).toContain("Check that it is a Spark Connect server");
    }
  });

  it("names a refused token at once, and does not repeat it", async () => {
    const server = await mockServer({
      analyzePlan: raise({ code: status.UNAUTHENTICATED, details: "No such token as s3cret" }),
    });
    const error = await failure(`${server.remote}/;token=s3cret`);
    expect(error._tag).toBe("ConnectionError");
    expect(error.message).toContain("refused the token: No such token as <token>.");
    expect(inspect(error, { depth: 9, showHidden: true })).not.toContain("s3cret");
    expect(server.calls).toHaveLength(1);
    expect((await failure(server.remote)).message).toContain("needs a token");
  });

  it("waits less for a server that has already stayed away", async () => {
    const server = await mockServer({ config: raise(UNAVAILABLE) });
    const ask = (client) => Effect.flip(client.getConfig(["a"]));
    await using(server.remote, (client) => Effect.andThen(ask(client), ask(client)), {
      patience: { retries: 4 },
    });
    expect(server.requests("config")).toHaveLength(5 + 4);
  });

  it("names the setting that admits a larger message", async () => {
    const server = await mockServer({ executePlan: () => [{ responseId: "x".repeat(999) }] });
    const error = await failure(`${server.remote}/;grpc_max_message_size=500`, numbers);
    expect(error.message).toContain("Raise grpc_max_message_size");
  });
});

describe("local rows", () => {
  const config = ({ operation }) => ({
    pairs: [{ key: operation.getOption.keys[0], value: "100" }],
  });
  const rows = randomBytes(600_000);

  it("go inline below the server's threshold", async () => {
    const server = await mockServer({ config });
    const data = rows.subarray(0, 99);
    expect(await using(server.remote, (client) => client.localRelation(data, "n int"))).toEqual({
      localRelation: { data, schema: "n int" },
    });
  });

  it("are uploaded above it, from the start after a cut, and only once", async () => {
    const statuses = {};
    const server = await mockServer({
      config,
      artifactStatus: () => ({ statuses }),
      addArtifacts: ([{ beginChunk }]) => {
        if (server.requests("addArtifacts").length === 1) throw UNAVAILABLE;
        statuses[beginChunk.name] = { exists: true };
        return { artifacts: [{ isCrcSuccessful: true }] };
      },
    });
    const relations = await using(server.remote, (client) =>
      Effect.replicateEffect(client.localRelation(rows, "n int"), 2),
    );
    expect(server.requests("addArtifacts")).toHaveLength(2);
    const [{ beginChunk }, ...rest] = server.requests("addArtifacts")[1];
    const blob = Buffer.concat([beginChunk.initialChunk.data, ...rest.map((r) => r.chunk.data)]);
    const hash = createHash("sha256").update(blob).digest("hex");
    expect(blob.includes(rows)).toBe(true);
    expect(beginChunk).toMatchObject({
      name: `cache/${hash}`,
      totalBytes: BigInt(blob.length),
      numChunks: BigInt(rest.length + 1),
    });
    expect(relations).toEqual(Array(2).fill({ cachedLocalRelation: { hash } }));
  });

  it("are refused if they were damaged on the way", async () => {
    const server = await mockServer({ config, addArtifacts: () => ({ artifacts: [{}] }) });
    const error = await failure(server.remote, (client) => client.localRelation(rows, "n int"));
    expect(error.message).toContain("damaged on their way");
  });
});
