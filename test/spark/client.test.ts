import { randomUUID } from "node:crypto";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { inspect } from "node:util";
import { tableFromArrays, tableFromIPC, tableToIPC } from "apache-arrow";
import * as Effect from "effect/Effect";
import * as Exit from "effect/Exit";
import * as Scope from "effect/Scope";
import * as Stream from "effect/Stream";
import { Session } from "typedset";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { connect } from "../../src/engine/backend/spark/connect/client.js";
import { sharedRemote } from "../support/spark-server.js";

const run = Effect.runPromise;
const scope = Scope.makeUnsafe();
let client;
beforeAll(async () => {
  client = await run(Scope.provide(connect(sharedRemote()), scope));
});
afterAll(() => run(Scope.close(scope, Exit.void)));

const sql = (query, namedArguments) => ({ sql: { query, namedArguments } });
const failureOf = (root, on = client) => run(Effect.flip(Stream.runDrain(on.execute({ root }))));

async function valuesOf(root) {
  const responses = await run(Stream.runCollect(client.execute({ root })));
  return responses.flatMap(({ arrowBatch }) =>
    arrowBatch ? [...tableFromIPC(arrowBatch.data).getChildAt(0)] : [],
  );
}

describe("calls", () => {
  it("tell the version, settings and schemas", async () => {
    expect(client.sparkVersion).toMatch(/^4\.\d+\.\d+/);
    await run(client.setConfig({ "typedset.a": "", "typedset.b": "é" }));
    expect(await run(client.getConfig(["typedset.a", "typedset.b", "typedset.c"]))).toStrictEqual({
      "typedset.a": "",
      "typedset.b": "é",
      "typedset.c": undefined,
    });
    expect((await run(client.schemaOf(sql("SELECT array(1.50) AS a")))).struct.fields).toEqual([
      { name: "a", dataType: { array: { elementType: { decimal: { precision: 3, scale: 2 } } } } },
    ]);
  });

  it.each([10, 400_000])("take %i local rows", async (length) => {
    const n = Int32Array.from({ length }, (_, index) => index);
    const rows = await run(client.localRelation(tableToIPC(tableFromArrays({ n })), "n int"));
    expect(Object.keys(rows)).toEqual([length === 10 ? "localRelation" : "cachedLocalRelation"]);
    const references = [{ subqueryAlias: { input: rows, alias: "local_rows" } }];
    const root = sql("SELECT sum(n) FROM local_rows");
    expect(await valuesOf({ withRelations: { root, references } })).toEqual([
      BigInt((length * (length - 1)) / 2),
    ]);
  });

  it("join a batch that comes in chunks", async () => {
    expect(await valuesOf(sql("SELECT repeat('ab', 2000000)"))).toEqual(["ab".repeat(2_000_000)]);
  });
});

describe("Spark's errors", () => {
  it.each([
    ["SELECT nope FROM range(1)", "AnalysisError", "UNRESOLVED_COLUMN.WITH_SUGGESTION"],
    ["SELEC 1 FROM range(1)", "AnalysisError", "PARSE_SYNTAX_ERROR"],
    [
      `SELECT ${"x".repeat(3000)} FROM range(1)`,
      "AnalysisError",
      "UNRESOLVED_COLUMN.WITH_SUGGESTION",
    ],
    ["SELECT 1 / id FROM range(1)", "ExecutionError", "DIVIDE_BY_ZERO"],
    ["SELECT sum(1 / id) FROM range(9) GROUP BY id % 2", "ExecutionError", "DIVIDE_BY_ZERO"],
    ["SELECT * FROM parquet.`/no/such/folder`", "ExecutionError", "PATH_NOT_FOUND"],
    [
      "SELECT * FROM range(1) NATURAL CROSS JOIN range(1)",
      "AnalysisError",
      "INCOMPATIBLE_JOIN_TYPES",
    ],
    [
      "SELECT TRANSFORM(DISTINCT id) USING 'x' FROM range(1)",
      "UnsupportedError",
      "UNSUPPORTED_FEATURE.TRANSFORM_DISTINCT_ALL",
    ],
  ])("keep their class and lose the query (%#)", async (query, _tag, errorClass) => {
    const error = await failureOf(sql(query));
    expect(error).toMatchObject({ _tag, errorClass });
    expect(error.message).toMatch(new RegExp(`^\\[${errorClass}\\] [^\\n]+$`));
    expect(inspect(error)).not.toMatch(/range\(|SQLSTATE|org\.apache|ansi\.enabled/);
  });

  it("give the root cause of a file that cannot be read", async () => {
    const folder = mkdtempSync(join(tmpdir(), "typedset-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const path = join(folder, "text.parquet");
    writeFileSync(path, "These are only words.");
    const dataSource = { format: "parquet", schema: "n int", paths: [path] };
    const error = await failureOf({ read: { dataSource } });
    expect(error).toMatchObject({ _tag: "ExecutionError", file: expect.stringContaining(path) });
    expect(error.message).toMatch(
      /^\[FAILED_READ_FILE\.[^\n]* Caused by: .* is not a Parquet file/,
    );
  });

  it.each([
    "short",
    " two;\nlines SQLSTATE: P0001\n== SQL ==\n\tat a.B(c) <x> ${y} \\ é ",
    "long é\n".repeat(20_000),
  ])("give the whole text of an error that our SQL raises (%#)", async (text) => {
    const message = `[OUR_CLASS.A1] ${text}`;
    const query = "SELECT max(IF(id = 2, raise_error(:message), id)) FROM range(4)";
    const error = await failureOf(sql(query, { message: { literal: { string: message } } }));
    expect(error).toMatchObject({ _tag: "ExecutionError", errorClass: "OUR_CLASS.A1" });
    expect(error.message).toBe(message);
  });

  it("say that a session is lost when the server has closed it", async () => {
    const remote = `${sharedRemote()};session_id=${randomUUID()}`;
    const survivor = await run(Scope.provide(connect(remote), scope));
    await (await Session.open({ remote })).stop();
    expect(await failureOf(sql("SELECT 1"), survivor)).toMatchObject({
      _tag: "ConnectionError",
      errorClass: "INVALID_HANDLE.SESSION_CLOSED",
      message: expect.stringContaining("is lost"),
    });
  });
});
