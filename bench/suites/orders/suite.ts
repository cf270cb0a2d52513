import { dataFile } from "../../harness/data.js";
import type { Goal, Side, Suite } from "../../harness/suite.js";
import { type Text, texts } from "./order.js";

export interface Input extends Readonly<Record<Text, string>> {
  readonly rows: number;
}

/** Prices are quarters, so that their sum is the same in any order. `note` is SQL. */
export const ordersQuery = (rows: number, cities: readonly string[], note: string): string => `
  SELECT
    i AS id,
    (i % 100)::INTEGER AS quantity,
    if(i % 10 = 0, NULL, (i * 7919 % 100000) / 4) AS price,
    i % 3 = 0 AS paid,
    [${cities.map((city) => `'${city}'`).join(", ")}][1 + i % ${cities.length}] AS city,
    ${note} || ' ' || i AS note,
    to_timestamp(1600000000 + i * 61) AS placed
  FROM range(${rows}) t(i)`;

export const ordersFile = (rows: number, text: Text): Promise<string> =>
  dataFile("orders.parquet", ordersQuery(rows, texts[text].cities, `'${texts[text].note}'`));

const polars: Side = { name: "nodejs-polars", program: "orders/polars.js" };
const goals: Goal[] = [
  [{ name: "DuckDB driver", program: "orders/duckdb.ts" }, 3],
  [polars, 3],
];

export const ordersSuite: Suite = {
  name: "orders",
  ours: { name: "typedset", program: "orders/typedset.ts" },
  works: [
    { job: "ascii", title: "1M rows out as objects", goals },
    { job: "unicode", title: "The same, with non-ASCII text", goals },
    { job: "in", title: "1M objects in, validated", goals: [[polars, 3]] },
    { job: "cached", title: "The same, and copied by `cache()`", goals: [[polars, 3]] },
  ],
  async prepare({ scale }): Promise<Input> {
    const rows = 1_000_000 * scale;
    return {
      rows,
      ascii: await ordersFile(rows, "ascii"),
      unicode: await ordersFile(rows, "unicode"),
    };
  },
};
