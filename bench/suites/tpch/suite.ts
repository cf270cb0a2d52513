import { run } from "../../../scripts/spark/environment.js";
import { sameAnswer, sortedRows } from "../../harness/checks.js";
import { made } from "../../harness/data.js";
import { peerCommand } from "../../harness/install.js";
import { atMost, type Check, type Goal, type Suite } from "../../harness/suite.js";

export interface Input {
  /** Has a Parquet file for each table. */
  readonly folder: string;
}

const goals: Goal[] = [[{ name: "DuckDB SQL", program: "tpch/duckdb.ts" }, atMost(1.1)]];

/** Some queries order rows that tie. */
const check: Check = (ours, theirs) =>
  sameAnswer((ours as unknown[]).map(sortedRows), (theirs as unknown[]).map(sortedRows));

export const tpchSuite: Suite = {
  name: "tpch",
  ours: { name: "typedset", program: "tpch/typedset.ts" },
  works: [{ job: "all", title: "TPC-H at scale 1, all 22 queries", goals, check }],
  async prepare({ scale }): Promise<Input> {
    const args = ["parquet", "--scale-factor", String(scale), "--output-dir"];
    const folder = await made("tpch", args.join(), async (path) =>
      run("TPC-H's rows could not be made.", await peerCommand("tpchgen-cli"), ...args, path),
    );
    return { folder };
  },
};
