import { connect } from "../../harness/driver.js";
import type { Open } from "../../harness/job.js";
import { repeated } from "./repeated.js";
import type { Input } from "./suite.js";

export const open: Open<Input> = async ({ path, queries, threads }) => {
  const connection = await connect(threads);
  await connection.run("CREATE TABLE sales AS FROM read_parquet($1)", [path]);
  const query = repeated(queries, async (limit) => {
    const result = await connection.runAndReadAll(`
      SELECT city, sum(quantity) AS quantity, avg(price) AS price
      FROM sales WHERE price > ${limit} GROUP BY city ORDER BY city`);
    return result.getRowObjects();
  });
  return { query };
};
