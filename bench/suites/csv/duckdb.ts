import { connect } from "../../harness/driver.js";
import type { Job, Open } from "../../harness/job.js";
import type { Input } from "./suite.js";

const TOTALS = `
  SELECT city, max(id), sum(quantity), sum(price), max(paid), max(note), max(placed)
  FROM read_csv($1, auto_detect = false, header = true, columns = {
    id: 'BIGINT', quantity: 'INTEGER', price: 'DOUBLE', paid: 'BOOLEAN',
    city: 'VARCHAR', note: 'VARCHAR', placed: 'TIMESTAMPTZ'
  })
  GROUP BY city ORDER BY city`;

export const open: Open<Input> = async ({ plain, quoted, threads }) => {
  const connection = await connect(threads);
  const totals = (path: string): Job => ({
    run: async () => (await connection.runAndReadAll(TOTALS, [path])).getRowsJS(),
  });
  return { plain: totals(plain), quoted: totals(quoted) };
};
