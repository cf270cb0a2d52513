import { join } from "node:path";
import { type Row, Session } from "typedset";
import { held } from "../../harness/held.js";
import { job, type Open } from "../../harness/job.js";
import { schemas, type Tables } from "../../tpch/tables.js";
import { firstQueries } from "../../tpch/typed-queries-1-11.js";
import { lastQueries } from "../../tpch/typed-queries-12-22.js";
import { comparable } from "./comparable.js";
import type { Input } from "./suite.js";

export const open: Open<Input> = async ({ folder, scale, threads }) => {
  const session = await Session.open({ threads });
  const tables: Record<string, unknown> = {};
  for (const [name, schema] of Object.entries(schemas)) {
    const path = join(folder, `${name}.parquet`);
    tables[name] = await held(
      session.read.parquet(path, { schema: schema as typeof schemas.region }),
    );
  }
  const all = job({
    async run() {
      const results: Row[][] = [];
      for (const query of [...firstQueries, ...lastQueries]) {
        results.push(
          await query(tables as Tables, scale)
            .toDF()
            .collect(),
        );
      }
      return results;
    },
    answer: (results) =>
      results.map((rows) => rows.map((row) => Object.values(row.toJSON()).map(comparable))),
  });
  return { all };
};
