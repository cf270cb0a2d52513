import { startSpark } from "./spark-server.js";

/** The global set-up of the "spark" project. The workers start later, and inherit the variable. */
export default async function setUp() {
  if (process.env.SPARK_REMOTE) return undefined;
  const server = await startSpark({ conf: { "spark.eventLog.enabled": false } });
  process.env.SPARK_REMOTE = server.remote;
  return async () => {
    delete process.env.SPARK_REMOTE;
    try {
      server.checkListeners();
    } finally {
      await server.stop();
    }
  };
}
