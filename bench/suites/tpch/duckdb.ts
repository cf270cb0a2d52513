import { join } from "node:path";
import { connect } from "../../harness/driver.js";
import { job, type Open } from "../../harness/job.js";
import { duckdbQueriesAt } from "../../tpch/duckdb-queries.js";
import { schemas } from "../../tpch/tables.js";
import { comparable } from "./comparable.js";
import type { Input } from "./suite.js";

export const open: Open<Input> = async ({ folder, scale, threads }) => {
  const connection = await connect(threads);
  for (const [name, { shape }] of Object.entries(schemas)) {
    // The keys have 32 bits on both sides.
    const columns = Object.keys(shape).map((column) =>
      column.endsWith("key") ? `${column}::INTEGER AS ${column}` : column,
    );
    await connection.run(`CREATE TABLE ${name} AS SELECT ${columns.join()} FROM read_parquet($1)`, [
      join(folder, `${name}.parquet`),
    ]);
  }
  const all = job({
    async run() {
      const results: unknown[][][] = [];
      for (const sql of duckdbQueriesAt(scale))
        results.push((await connection.runAndReadAll(sql)).getRowsJS());
      return results;
    },
    answer: (results) => results.map((rows) => rows.map((row) => row.map(comparable))),
  });
  return { all };
};
