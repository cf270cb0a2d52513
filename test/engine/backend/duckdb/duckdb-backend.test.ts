import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { stat } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as Effect from "effect/Effect";
import * as Exit from "effect/Exit";
import * as Fiber from "effect/Fiber";
import * as Scope from "effect/Scope";
import * as Stream from "effect/Stream";
import { afterAll, describe, expect, test } from "vitest";
import { openDuckDb } from "../../../../src/engine/backend/duckdb/duckdb-backend.js";
import { ExecutionError, SchemaError } from "../../../../src/engine/errors/errors.js";
import { fail } from "../../../../src/engine/sql/duckdb/text.js";
import { types } from "../../../../src/engine/types/data-type.js";
import { columnsOf, query, scan, withBackend } from "./with-backend.js";

const tempDir = mkdtempSync(join(tmpdir(), "backend-test-"));
afterAll(() => rmSync(tempDir, { recursive: true }));

const endless = query("SELECT max(i) FROM range(1000000000000000) t(i)", types.long);
const one = query("SELECT 1", types.integer);
const tableCount = query("SELECT count(*) FROM duckdb_tables()", types.long);
const connectionCount = query("SELECT count::BIGINT FROM duckdb_connection_count()", types.long);

describe("a streamed query", () => {
  test("that fails midway gives its real error", () =>
    withBackend(function* (backend) {
      const value = `CASE WHEN i < 900000 THEN i ELSE ${fail("LATE", "too far")} END`;
      let rows = 0;
      const stream = backend.run(
        query(`SELECT ${value} FROM range(1000000) t(i)`, types.long),
        "paced",
      );
      const error = yield* Effect.flip(
        Stream.runForEach(stream, (batch) => Effect.sync(() => (rows += batch.numRows))),
      );
      expect(rows).toBeGreaterThan(0);
      expect(error).toMatchObject({ errorClass: "LATE", message: "[LATE] too far" });
    }));

  test("fails even if its error does not come again", () =>
    withBackend(function* (backend) {
      yield* Stream.runDrain(backend.run(query("CREATE SEQUENCE s"), "whole"));
      const sql = "SELECT if(nextval('s') = 500000, error('once'), i) FROM range(600000) t(i)";
      const error = yield* Effect.flip(Stream.runDrain(backend.run(query(sql), "paced")));
      expect(error.message).toMatch(/failed before its last row/);
    }));

  test("frees its memory when the reader leaves early", () =>
    withBackend(function* (backend) {
      const sorted = query("SELECT i FROM range(1000000) t(i) ORDER BY -i", types.long);
      yield* Stream.runHead(backend.run(sorted, "paced"));
      const used = query("SELECT sum(memory_usage_bytes)::BIGINT FROM duckdb_memory()", types.long);
      expect(yield* columnsOf(backend, used)).toEqual([[0]]);
    }));
});

test("a long IN list keeps the rows' order", () =>
  withBackend(function* (backend) {
    const { from, columns } = yield* backend.store(query("FROM range(600000)", types.long));
    const [id] = columns;
    const sql = `SELECT ${id}, ${id} % 50 IN (1, 3, 7, 12, 20, 33, 41) FROM ${from}`;
    const [ids] = yield* columnsOf(backend, query(sql, types.long, types.boolean));
    expect([ids.length, ids.findIndex((value, i) => value !== i)]).toEqual([600_000, -1]);
  }));

test("whole queries in turn share a connection, and a crowd of them leaves only a few", () =>
  withBackend(function* (backend) {
    const id = query("SELECT current_connection_id()::BIGINT", types.long);
    const whole = (each) =>
      Effect.map(Stream.runCollect(backend.run(each, "whole")), ([batch]) =>
        Number(batch.getChildAt(0).get(0)),
      );
    expect(yield* whole(id)).toBe(yield* whole(id));
    const ids = yield* Effect.all(new Array(12).fill(whole(id)), { concurrency: "unbounded" });
    expect(new Set(ids).size).toBeGreaterThan(4);
    expect(yield* whole(connectionCount)).toBe(4);
  }));

test("the connection of a query that failed is not used again, though its scope ends well", () =>
  withBackend(function* (backend) {
    const broken = query("BEGIN; SELECT error('broken')", types.integer);
    const pull = Effect.flatten(Stream.toPull(backend.run(broken, "whole")));
    expect((yield* Effect.scoped(Effect.flip(pull))).message).toContain("broken");
    expect(yield* columnsOf(backend, one)).toEqual([[1]]);
  }));

describe("interruption", () => {
  test.each(["whole", "paced"])("ends a %s query at any moment", (delivery) =>
    withBackend(function* (backend) {
      for (const turns of [0, 1, 2, 3, 5, 8, 13, 50, 500]) {
        const fiber = yield* Effect.forkChild(Stream.runDrain(backend.run(endless, delivery)));
        for (let i = 0; i < turns; i++) yield* Effect.promise(() => new Promise(setImmediate));
        yield* Fiber.interrupt(fiber);
      }
      expect(yield* columnsOf(backend, connectionCount)).toEqual([[1]]);
    }),
  );

  test("reaches a query that waits behind others, which leave a thread for files", () =>
    withBackend(function* (backend) {
      const start = Effect.forkChild(Stream.runDrain(backend.run(endless, "whole")));
      const fibers = yield* Effect.all(new Array(8).fill(start));
      yield* Effect.sleep(30);
      expect((yield* Effect.promise(() => stat(tempDir))).isDirectory()).toBe(true);
      for (const fiber of fibers.toReversed()) yield* Fiber.interrupt(fiber);
      expect(yield* columnsOf(backend, one)).toEqual([[1]]);
    }));

  test("a scope that ends well under a running query ends that too, and holds up no other", () =>
    withBackend(function* (backend) {
      for (const turns of [0, 1, 2, 5, 50]) {
        yield* columnsOf(backend, one);
        const scope = Scope.makeUnsafe();
        const pull = yield* Scope.provide(Stream.toPull(backend.run(endless, "whole")), scope);
        const fiber = yield* Effect.forkChild(Effect.flip(pull));
        for (let i = 0; i < turns; i++) yield* Effect.promise(() => new Promise(setImmediate));
        yield* Scope.close(scope, Exit.void);
        expect(yield* Fiber.join(fiber)).toBeInstanceOf(ExecutionError);
        expect(yield* columnsOf(backend, connectionCount)).toEqual([[1]]);
      }
    }));

  test("closing the back end fails the queries that run, and those that come later", async () => {
    const { backend, running } = await withBackend(function* (backend) {
      const running = Effect.runPromise(Effect.flip(columnsOf(backend, endless)));
      yield* Effect.sleep(20);
      return { backend, running };
    });
    expect((await running).message).toMatch(/session has stopped/);
    await expect(Effect.runPromise(columnsOf(backend, one))).rejects.toThrow(/session has stopped/);
  });
});

describe("release", () => {
  test("tables go with their scope, however it ends", () =>
    withBackend(function* (backend) {
      yield* Effect.scoped(
        Effect.tap(backend.store(one), () =>
          Effect.map(columnsOf(backend, tableCount), (count) => expect(count).toEqual([[1]])),
        ),
      );
      const error = new SchemaError({ message: "bad row" });
      const failing = Stream.concat(backend.run(one, "whole"), Stream.fail(error));
      expect(yield* Effect.flip(Effect.scoped(backend.load(one.fields, failing)))).toBe(error);
      yield* Effect.timeoutOption(Effect.scoped(backend.store(endless)), 20);
      expect(yield* columnsOf(backend, tableCount)).toEqual([[0]]);
    }));

  test("a table spills into the temp folder, in order, and the folder goes", async () => {
    const listeners = process.listenerCount("exit");
    await withBackend(
      function* (backend) {
        const rows = query("SELECT i FROM range(5000000) t(i)", types.long);
        const table = yield* backend.store(rows);
        const [folder] = readdirSync(tempDir);
        expect(readdirSync(join(tempDir, folder, "spill"))).not.toEqual([]);
        let next = 0n;
        yield* Stream.runForEach(backend.run(scan(table), "paced"), (batch) =>
          Effect.sync(() => {
            expect(batch.getChildAt(0).get(0)).toBe(next);
            next += BigInt(batch.numRows);
          }),
        );
        expect(next).toBe(5_000_000n);
      },
      { tempDir, memoryLimit: "24MB" },
    );
    expect([readdirSync(tempDir), existsSync(".tmp")]).toEqual([[], false]);
    expect(process.listenerCount("exit")).toBe(listeners);
  });

  test.each([
    ["never closes the back end", ""],
    [
      "leaves a stream half read",
      'await Stream.toAsyncIterable(run("*", "paced"))[Symbol.asyncIterator]().next()',
    ],
    [
      "exits during a query",
      'Effect.runFork(Stream.runDrain(run("max(i)", "whole"))); setTimeout(process.exit, 20)',
    ],
  ])("a process that %s ends, and leaves nothing", (_, ending) => {
    const entry = new URL(
      "../../../../src/engine/backend/duckdb/duckdb-backend.ts",
      import.meta.url,
    );
    const script = `
      import { readdirSync } from "node:fs";
      import * as Effect from "effect/Effect";
      import * as Scope from "effect/Scope";
      import * as Stream from "effect/Stream";
      import { openDuckDb } from ${JSON.stringify(entry.href)};
      const open = openDuckDb({ timeZone: "UTC", tempDir: process.argv[1] });
      const backend = await Effect.runPromise(Scope.provide(open, Scope.makeUnsafe()));
      console.log(readdirSync(process.argv[1]).length);
      const run = (what, delivery) =>
        backend.run({ sql: "SELECT " + what + " FROM range(1e15::BIGINT) t(i)", fields: [] }, delivery);
      ${ending};`;
    const flags = ["--import", "tsx", "--input-type=module", "-e", script, tempDir];
    expect(
      execFileSync(process.execPath, flags, { timeout: 60_000, killSignal: "SIGKILL" }).toString(),
    ).toBe("1\n");
    expect(readdirSync(tempDir)).toEqual([]);
  });
});

describe("options", () => {
  test("hold on every connection", () =>
    withBackend(
      function* (backend) {
        const sql = `SELECT TIMESTAMPTZ '2020-01-01 09:00:00', current_setting('max_expression_depth') > 1000,
          current_setting('autoinstall_known_extensions')`;
        const settings = query(sql, types.timestamp, types.boolean, types.boolean);
        expect(yield* columnsOf(backend, settings)).toEqual([
          [new Date("2020-01-01")],
          [true],
          [false],
        ]);
      },
      { timeZone: "Asia/Tokyo" },
    ));

  test.each([{ timeZone: "Mars/Base" }, { memoryLimit: "lots" }, { threads: 0 }, { threads: 1.5 }])(
    "%j is refused by name",
    async (option) => {
      const open = openDuckDb({ timeZone: "UTC", tempDir, ...option });
      const error = await Effect.runPromise(Effect.flip(Effect.scoped(open)));
      expect(error._tag).toBe("AnalysisError");
      expect(error.message).toContain(Object.keys(option)[0]);
      expect(readdirSync(tempDir)).toEqual([]);
    },
  );

  test("onProgress hears of a running query", async () => {
    let resolve;
    const promise = new Promise((heard) => (resolve = heard));
    const { fraction } = await withBackend(
      function* (backend) {
        const { from, columns } = yield* backend.store(query("FROM range(1000000)", types.long));
        const long = query(`SELECT max(md5(repeat(${columns[0]}::VARCHAR, 500))) FROM ${from}`);
        return yield* Effect.raceFirst(
          columnsOf(backend, long),
          Effect.promise(() => promise),
        );
      },
      { onProgress: resolve },
    );
    expect(fraction).toBeGreaterThan(0);
    expect(fraction).toBeLessThan(1);
  });
});
