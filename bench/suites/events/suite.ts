import { sameRows } from "../../harness/checks.js";
import { dataFile, drawn } from "../../harness/data.js";
import { atMost, type Goal, type Suite } from "../../harness/suite.js";

export interface Input {
  readonly rows: number;
  readonly events: string;
  readonly csv: string;
  readonly users: string;
}

// Prices are quarters, so that their sum is the same in any order.
const events = (rows: number): string => `
  SELECT
    i AS id,
    ${drawn("i", 1, rows / 10)} AS "user",
    ${drawn("i", 2, 1000)} AS shop,
    'city-' || ${drawn("i", 3, 100)} AS city,
    ${drawn("i", 4, 100)} AS quantity,
    ${drawn("i", 5, 400_000)} / 4 AS price
  FROM range(${rows}) t(i)`;

const users = (rows: number): string => `
  SELECT i::INTEGER AS "user", 'country-' || ${drawn("i", 6, 50)} AS country
  FROM range(${rows / 10}) t(i) ORDER BY hash(i)`;

export const eventFiles = async (rows: number): Promise<Omit<Input, "csv">> => ({
  rows,
  events: await dataFile("events.parquet", events(rows)),
  users: await dataFile("users.parquet", users(rows)),
});

const goals: Goal[] = [
  [{ name: "DuckDB SQL", program: "events/duckdb.ts" }, atMost(1.1)],
  [{ name: "nodejs-polars", program: "events/polars.js" }, 1],
  [{ name: "Arquero", program: "events/arquero.js" }, 10],
  [{ name: "Spark", program: "events/on_spark.py", python: "spark" }, 5],
];

export const eventsSuite: Suite = {
  name: "events",
  ours: { name: "typedset", program: "events/typedset.ts" },
  works: [
    { job: "filter", title: "Filter 10M rows", goals },
    { job: "group", title: "Group 10M rows", goals, check: sameRows },
    { job: "join", title: "Join 10M rows to 1M", goals, check: sameRows },
    { job: "sort", title: "Sort 10M rows", goals },
    { job: "window", title: "Rank 10M rows in 1M windows", goals },
    { job: "csv", title: "CSV of 10M rows to a result", goals, check: sameRows },
  ],
  async prepare({ scale }): Promise<Input> {
    const rows = 10_000_000 * scale;
    return { ...(await eventFiles(rows)), csv: await dataFile("events.csv", events(rows)) };
  },
};
