import { type DuckDBConnection, DuckDBInstance } from "@duckdb/node-api";

/** DuckDB's own driver, as a side uses it. */
export async function connect(threads: number): Promise<DuckDBConnection> {
  const instance = await DuckDBInstance.create(":memory:", { threads: String(threads) });
  const connection = await instance.connect();
  await connection.run("SET TimeZone = 'UTC'");
  return connection;
}
