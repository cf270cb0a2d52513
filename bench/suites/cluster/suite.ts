import { startServer } from "../../../scripts/spark/server.js";
import type { Goal, Suite } from "../../harness/suite.js";
import { ordersFile } from "../orders/suite.js";

export interface Input {
  readonly path: string;
  readonly remote: string;
}

const goals: Goal[] = [
  [{ name: "PySpark Connect", program: "cluster/on_connect.py", python: "spark" }, 1],
];

export const clusterSuite: Suite = {
  name: "cluster",
  ours: { name: "typedset", program: "cluster/typedset.ts" },
  works: [
    { job: "objects", title: "1M rows from a cluster, as objects", goals },
    { job: "arrow", title: "The same, as Arrow", goals },
  ],
  async prepare({ scale, threads }, resources): Promise<Input> {
    const path = await ordersFile(1_000_000 * scale, "unicode");
    const server = await startServer({
      master: `local[${threads}]`,
      conf: { "spark.driver.memory": "4g" },
    });
    resources.defer(() => server.stop());
    return { path, remote: server.remote };
  },
};
