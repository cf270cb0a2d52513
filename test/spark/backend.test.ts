import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { RecordBatch } from "apache-arrow";
import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import fc from "fast-check";
import { f, Session } from "typedset";
import { describe, expect, onTestFinished, test } from "vitest";
import { z } from "zod";
import { openSpark } from "../../src/engine/backend/spark/spark-backend.js";
import { encodeBatches } from "../../src/engine/batches/encode.js";
import { arrayOf, decimalOf, types } from "../../src/engine/types/data-type.js";
import { columnsOf, query, scan } from "../engine/backend/duckdb/with-backend.js";
import { anyTable, cellsOf, leafTypes } from "../engine/batches/arbitrary-table.js";
import { scratchFiles } from "../support/scratch-files.js";
import { sessionForFile } from "../support/session.js";
import { sharedRemote } from "../support/spark-server.js";
import { openWitness, uniqueName } from "./backend-witness.js";

const remote = sharedRemote();
const session = await sessionForFile({ remote });
const write = scratchFiles();

const withBackend = (body, options = {}) =>
  openSpark(remote, { timeZone: "UTC", ...options }).pipe(
    Effect.flatMap((backend) => Effect.gen(() => body(backend))),
    Effect.scoped,
    Effect.runPromise,
  );

async function open(options) {
  const opened = await Session.open({ remote, ...options });
  onTestFinished(() => opened.stop());
  return opened;
}

describe("rows", () => {
  test("every type comes back as it went in, also from a sliced batch and from the cache", () =>
    withBackend(function* (backend) {
      const leaves = leafTypes.map((type) => ({ name: "same", type, nullable: true }));
      const nested = fc.sample(anyTable, { seed: 3, numRuns: 20 }).flatMap(({ fields }) => fields);
      const fields = [...leaves, ...nested];
      const columns = fields.map((field, seed) => fc.sample(cellsOf(field), { seed, numRuns: 21 }));
      const [whole] = encodeBatches(fields, columns);
      const slice = new RecordBatch(whole.schema, whole.data.slice(11, 10));
      const expected = columns.map((column) => [...column, ...column.slice(11)]);

      const table = yield* backend.load(fields, Stream.make(whole, slice));
      expect(yield* columnsOf(backend, scan(table))).toStrictEqual(expected);
      const cached = yield* backend.store(scan(table));
      expect(yield* columnsOf(backend, scan(cached))).toStrictEqual(expected);
      const empty = yield* backend.load(fields, Stream.empty);
      expect(yield* columnsOf(backend, scan(empty))).toEqual(fields.map(() => []));
    }));

  test("rows that take several pieces arrive whole and in order", async () => {
    const rows = Array.from({ length: 45_000 }, (_, id) => ({ id, text: `${id}`.padEnd(500) }));
    const table = session.createDataset(z.object({ id: z.int32(), text: z.string() }), rows);
    const found = await table.select((c) => ({ id: c.id, text: f.length(c.text) })).collect();
    expect(found).toEqual(rows.map(({ id }) => ({ id, text: 500 })));
  });

  test("a column of another type than planned is refused, not misread", () =>
    withBackend(function* (backend) {
      for (const [sql, planned] of [
        ["1", types.long],
        ["1.5F", types.double],
        ["1.50BD", decimalOf(3, 1)],
        ["TIMESTAMP_NTZ '2024-01-01'", types.timestamp],
        ["array(1)", arrayOf(types.long, true)],
        ["1, 2", types.integer],
      ]) {
        const error = yield* Effect.flip(columnsOf(backend, query(`SELECT ${sql}`, planned)));
        expect(error.errorClass, sql).toBe("INTERNAL_ERROR");
      }
    }));
});

describe("cache", () => {
  test("computes once and keeps the order", () =>
    withBackend(function* (backend) {
      // Unlike rand() and uuid(), this takes no seed from the plan.
      const draw = "reflect('java.util.UUID', 'randomUUID')";
      const sql = `SELECT id, ${draw} FROM range(0, 1000, 1, 3) ORDER BY id DESC`;
      const table = yield* backend.store(query(sql, types.long, types.string));
      const first = yield* columnsOf(backend, scan(table));
      expect(first[0]).toEqual(Array.from({ length: 1000 }, (_, i) => 999 - i));
      expect(yield* columnsOf(backend, scan(table))).toEqual(first);
    }));

  test("serves no other query on the same file", async () => {
    const path = write("old\n", "changing.txt");
    const cached = session.read.text(path).cache();
    await cached.count();
    write("new\n", "changing.txt");
    expect(await session.read.text(path).collect()).toEqual([{ value: "new" }]);
    expect(await cached.collect()).toEqual([{ value: "old" }]);
  });
});

describe("what the server is left with", () => {
  test("no view, after an action that ends, fails or is aborted", async () => {
    const witness = await openWitness();
    onTestFinished(witness.close);
    const watched = await open({ remote: witness.remote });

    const cached = watched.range(5).cache();
    await cached.count();
    expect(await witness.views()).toHaveLength(1);
    await cached.unpersist();
    await watched.read.text(write("a\n")).collect();
    await watched.parallelize([1, 2]).toDF("n").collect();
    const failing = watched.range(5).select((c) => ({ x: f.lit(1).div(c.id) }));
    await expect(failing.cache().count()).rejects.toMatchObject({ errorClass: "DIVIDE_BY_ZERO" });
    expect(await witness.views()).toEqual([]);

    const endless = watched.range(1e14).filter((c) => c.id.mod(7).eq(9));
    for (const delay of [1, 15, 40, 500]) {
      const signal = AbortSignal.timeout(delay);
      await expect(endless.cache().count({ signal })).rejects.toMatchObject({
        name: "TimeoutError",
      });
    }
    expect(await witness.views()).toEqual([]);
  });

  test("no cached rows, after stop()", async () => {
    const [inside, outside] = [await openWitness(), await openWitness()];
    const watched = await open({ remote: inside.remote });
    const cached = watched.range(5).cache();
    await cached.count();

    // A global view keeps the cached plan, so another session can ask whether Spark still has it.
    const [view] = await inside.views();
    const name = uniqueName();
    await inside.run("SET spark.sql.legacy.storeAnalyzedPlanForView = true");
    await inside.run(`CREATE GLOBAL TEMP VIEW ${name} AS SELECT s0 + 1 AS n FROM ${view}`);
    onTestFinished(async () => {
      await outside.run(`DROP VIEW global_temp.${name}`);
      await Promise.all([inside.close(), outside.close()]);
    });
    const plan = async () =>
      String(await outside.rows(`EXPLAIN SELECT * FROM global_temp.${name}`, types.string));
    expect(await plan()).toContain("InMemoryRelation");

    await watched.stop();
    expect(await plan()).toMatch(/^(?!.*InMemoryRelation).*Range \(0, 5/s);
    await expect(inside.views()).rejects.toMatchObject({ _tag: "ConnectionError" });
    await expect(cached.count()).rejects.toMatchObject({ errorClass: "NO_ACTIVE_SESSION" });
  });
});

describe("options", () => {
  test("config and the time zone reach the server, and the embedded options are ignored", async () => {
    const witness = await openWitness();
    onTestFinished(witness.close);
    await Effect.runPromise(witness.client.setConfig({ "spark.sql.ansi.enabled": "false" }));
    const config = { "spark.sql.shuffle.partitions": 7, "spark.sql.caseSensitive": false };
    await open({ remote: witness.remote, config, timeZone: "europe/paris", threads: 1 });
    const expected = {
      "spark.sql.shuffle.partitions": "7",
      "spark.sql.session.timeZone": "Europe/Paris",
      "spark.sql.ansi.enabled": "true",
      "spark.sql.variable.substitute": "false",
    };
    const found = await Effect.runPromise(witness.client.getConfig(Object.keys(expected)));
    expect(found).toEqual(expected);
  });

  test.each([
    ["spark.sql.ansi.enabled", false, /rely on its being "true"/],
    ["spark.sql.session.timeZone", "Asia/Tokyo", /timeZone: "Asia\/Tokyo"/],
    ["spark.sql.warehouse.dir", "elsewhere", /spark.sql.warehouse.dir/],
  ])("config cannot change %s", async (key, value, message) => {
    await expect(open({ config: { [key]: value } })).rejects.toMatchObject({
      _tag: "AnalysisError",
      message: expect.stringMatching(message),
    });
  });

  test("a check in JavaScript is opt-in, but for rows from memory", async () => {
    const Odd = z.object({ id: z.int().refine((id) => id % 2 === 1) });
    const odd = (from) => from.range(4).filter((c) => c.id.mod(2).eq(1));
    await expect(odd(session).as(Odd).collect()).rejects.toMatchObject({
      _tag: "UnsupportedError",
      message: expect.stringMatching(/"id".*allowClientChecks/),
    });
    expect(await session.createDataset(Odd, [{ id: 1 }]).collect()).toEqual([{ id: 1 }]);

    const allowed = await open({ allowClientChecks: true });
    expect(await odd(allowed).as(Odd).collect()).toEqual([{ id: 1 }, { id: 3 }]);
    await expect(allowed.range(1).as(Odd).collect()).rejects.toMatchObject({
      _tag: "SchemaError",
      column: "id",
    });
  });

  test.each([
    ["SPARK_REMOTE", "{}", ["@grpc", "protobufjs"]],
    ["remote: false", "{ remote: false }", ["@duckdb"]],
  ])("a session by %s loads the libraries of one engine", async (_, options, expected) => {
    const script = `
      import { createRequire } from "node:module";
      import { Session } from "./src/index.ts";
      const session = await Session.open(${options});
      await session.createDataFrame([1]).collect();
      await session.stop();
      const loaded = Object.keys(createRequire(import.meta.url).cache).join();
      console.log(["@duckdb", "@grpc", "protobufjs"].filter((name) => loaded.includes(name)).join());`;
    const args = ["--import", "tsx", "--input-type=module", "--eval", script];
    const { stdout } = await promisify(execFile)(process.execPath, args);
    expect(stdout.trim().split(",")).toEqual(expected);
  });
});
