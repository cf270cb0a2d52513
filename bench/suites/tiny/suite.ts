import { dataFile } from "../../harness/data.js";
import { atMost, type Suite } from "../../harness/suite.js";

export interface Input {
  readonly path: string;
  readonly queries: number;
}

const SALES = `
  SELECT 'city-' || i % 5 AS city, i::INTEGER AS quantity, (i * 7919 % 1000) / 4 AS price
  FROM range(100) t(i)`;

export const tinySuite: Suite = {
  name: "tiny",
  ours: { name: "typedset", program: "tiny/typedset.ts" },
  works: [
    {
      job: "query",
      title: "1,000 tiny queries, planning included",
      goals: [[{ name: "DuckDB driver", program: "tiny/duckdb.ts" }, atMost(1.5)]],
    },
  ],
  prepare: async (): Promise<Input> => ({
    path: await dataFile("sales.parquet", SALES),
    queries: 1000,
  }),
};
