import { connect } from "../../harness/driver.js";
import { job, type Job, type Open } from "../../harness/job.js";
import { digestOf, type Order, type Text } from "./order.js";
import type { Input } from "./suite.js";

export const open: Open<Input> = async (input) => {
  const connection = await connect(input.threads);
  async function out(text: Text): Promise<Job> {
    await connection.run(`CREATE TABLE ${text} AS FROM read_parquet($1)`, [input[text]]);
    return job({
      run: async () => (await connection.runAndReadAll(`FROM ${text}`)).getRowObjects(),
      // The driver gives a wrapper where a Dataset gives a Date.
      answer: (rows) =>
        digestOf(
          rows.map((row) => {
            const { micros } = row.placed as { micros: bigint };
            return { ...row, placed: new Date(Number(micros / 1000n)) } as Order;
          }),
        ),
    });
  }
  return { ascii: await out("ascii"), unicode: await out("unicode") };
};
