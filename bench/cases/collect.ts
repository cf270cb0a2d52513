import assert from "node:assert/strict";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DuckDBInstance, DuckDBTimestampTZValue, type DuckDBValue } from "@duckdb/node-api";
import { Session } from "typedset";
import { z } from "zod";
import type { Case, Contest } from "../case.js";

const ROWS = 1_000_000;

const Order = z.object({
  id: z.int(),
  quantity: z.int32(),
  price: z.number().nullable(),
  paid: z.boolean(),
  city: z.string(),
  note: z.string(),
  placed: z.date(),
});

type Rows<Value> = readonly Readonly<Record<string, Value>>[];

interface Text {
  readonly cities: readonly string[];
  readonly note: string;
}

const orders = ({ cities, note }: Text): string => `
  SELECT
    i AS id,
    (i % 100)::INTEGER AS quantity,
    if(i % 10 = 0, NULL, (i * 7919 % 100000) / 100) AS price,
    i % 3 = 0 AS paid,
    [${cities.map((city) => `'${city}'`).join(", ")}][1 + i % ${cities.length}] AS city,
    '${note} ' || i AS note,
    to_timestamp(1600000000 + i * 61) AS placed
  FROM range(${ROWS}) t(i)`;

/** The driver gives a bigint and a wrapper where a Dataset gives a number and a Date. */
function plain(value: DuckDBValue | undefined): unknown {
  if (value instanceof DuckDBTimestampTZValue) return new Date(Number(value.micros / 1000n));
  return typeof value === "bigint" ? Number(value) : value;
}

function compare(ours: Rows<unknown>, theirs: Rows<DuckDBValue>): void {
  assert.deepEqual([ours.length, theirs.length], [ROWS, ROWS]);
  const names = Object.keys(Order.shape);
  ours.forEach((row, i) => {
    for (const name of names) {
      const expected = plain(theirs[i]?.[name]);
      if (row[name] !== expected) assert.deepEqual(row[name], expected);
    }
  });
}

/** Each side holds the table in its engine's memory, so only the way out is timed. */
async function prepare(
  text: Text,
  threads: number,
): Promise<Contest<Rows<unknown>, Rows<DuckDBValue>>> {
  const folder = await mkdtemp(join(tmpdir(), "typedset-bench-"));
  const path = join(folder, "orders.csv");
  const instance = await DuckDBInstance.create(":memory:", { threads: String(threads) });
  const connection = await instance.connect();
  await connection.run(`SET TimeZone = 'UTC'; CREATE TABLE orders AS ${orders(text)}`);
  await connection.run("COPY orders TO $1", [path]);

  const session = await Session.open({ threads });
  const dataset = session.read.csv(path, { schema: Order }).cache();
  await dataset.count();
  return {
    ours: () => dataset.collect(),
    peer: async () => (await connection.runAndReadAll("FROM orders")).getRowObjects(),
    compare,
    async [Symbol.asyncDispose]() {
      await session.stop();
      connection.closeSync();
      instance.closeSync();
      await rm(folder, { recursive: true });
    },
  };
}

const texts: Record<string, Text> = {
  ASCII: { cities: ["Oslo", "Lima", "Nairobi", "Osaka"], note: "leave at the door of flat" },
  "non-ASCII": { cities: ["Tromsø", "Київ", "Nairobi", "大阪"], note: "à déposer 📦 玄関の前" },
};

export const collectCases: Case[] = Object.entries(texts).map(([name, text]) => ({
  name: `Collect 1M rows of 7 columns, ${name} text`,
  peer: "DuckDB driver",
  target: 2.5,
  prepare: (threads) => prepare(text, threads),
}));
