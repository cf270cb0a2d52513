import { connect } from "../../harness/driver.js";
import { job, type Job, type Open } from "../../harness/job.js";
import type { Input } from "./suite.js";

const COLUMNS = `{id: 'BIGINT', "user": 'INTEGER', shop: 'INTEGER', city: 'VARCHAR',
  quantity: 'INTEGER', price: 'DOUBLE'}`;

export const open: Open<Input> = async (input) => {
  const connection = await connect(input.threads);
  await connection.run("CREATE TABLE events AS FROM read_parquet($1)", [input.events]);
  await connection.run("CREATE TABLE users AS FROM read_parquet($1)", [input.users]);
  // Strings of few values are several times quicker to group as an ENUM.
  await connection.run(`
    CREATE TYPE city AS ENUM (SELECT DISTINCT city FROM events ORDER BY ALL);
    CREATE TYPE country AS ENUM (SELECT DISTINCT country FROM users ORDER BY ALL);
    ALTER TABLE events ALTER city TYPE city;
    ALTER TABLE users ALTER country TYPE country`);
  const rowsOf = async (sql: string, ...values: string[]): Promise<unknown[][]> =>
    (await connection.runAndReadAll(sql, values)).getRows();
  const query = (sql: string, ...values: string[]): Job => ({ run: () => rowsOf(sql, ...values) });
  return {
    filter: query(`
      SELECT count(*), sum(price * quantity) FROM events
      WHERE quantity < 20 AND price > 50000 AND city <> 'city-7'::city`),
    group: query("SELECT city, shop, sum(quantity), avg(price) FROM events GROUP BY ALL"),
    join: query(
      `SELECT country, count(*), sum(price) FROM events JOIN users USING ("user") GROUP BY ALL`,
    ),
    sort: job({
      run: () => connection.run("CREATE TABLE sorted AS FROM events ORDER BY price"),
      answer: async () => (await rowsOf("SELECT price FROM sorted WHERE rowid % 1000 = 0")).flat(),
      after: () => connection.run("DROP TABLE sorted"),
    }),
    window: query(`
      SELECT count(*), sum(price) FROM (
        SELECT price FROM events QUALIFY rank() OVER (PARTITION BY "user" ORDER BY price DESC) <= 3
      )`),
    csv: query(
      `SELECT city, max(id), max("user"), max(shop), sum(quantity), sum(price)
       FROM read_csv($1, auto_detect = false, header = true, columns = ${COLUMNS}) GROUP BY ALL`,
      input.csv,
    ),
  };
};
