import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { closeSync, mkdirSync, mkdtempSync, openSync, readFileSync, rmSync } from "node:fs";
import { createServer, type AddressInfo } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { sparkCache, sparkEnvironment } from "./environment.js";
import { listenersOf, processTree, signal } from "./processes.js";

export interface ServerOptions {
  /** By default `local[*]`. */
  readonly master?: string;
  /** Spark's settings, over ours. */
  readonly conf?: Readonly<Record<string, string | number | boolean>>;
  /** By default a free one. */
  readonly port?: number;
  /** By default a random one. A restarted server needs its old token. */
  readonly token?: string;
}

/** A running Spark Connect server. */
export interface SparkServer {
  /** The connection string, with the token. */
  readonly remote: string;
  readonly port: number;
  readonly token: string;
  readonly version: string;
  /** The Python that has this server's pyspark. */
  readonly python: string;
  /** The file that takes the server's output. */
  readonly log: string;
  /** The folder of Spark's event log, as JSON lines, if `spark.eventLog.enabled` is set. */
  readonly eventLog: string;
  /** Settles when the server's process has ended, for any reason. */
  readonly ended: Promise<void>;
  /** Throws unless the server and its executors listen on loopback alone. */
  checkListeners(): void;
  /** Ends the server and its executors, and removes its files. */
  stop(): Promise<void>;
}

const loopback = "127.0.0.1";
const startLimit = 180_000;
const stopLimit = 15_000;

async function freePort(wanted: number): Promise<number> {
  const probe = createServer().listen(wanted, loopback);
  await once(probe, "listening").catch((cause: unknown) => {
    throw new Error(`Port ${wanted} is not free. Choose another.`, { cause });
  });
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}

/** Starts a server on loopback, and waits until it listens. */
export async function startServer(options: ServerOptions = {}): Promise<SparkServer> {
  const { version, python, sparkHome } = await sparkEnvironment();
  const port = await freePort(options.port ?? 0);
  // A client can run commands as the server's user, so even loopback needs a token.
  const token = options.token ?? randomBytes(24).toString("hex");
  const folder = mkdtempSync(join(sparkCache, "run-"));
  const [log, eventLog] = [join(folder, "server.log"), join(folder, "events")];
  mkdirSync(eventLog);

  const conf = {
    "spark.driver.memory": "2g",
    "spark.ui.enabled": false,
    "spark.ui.showConsoleProgress": false,
    "spark.local.dir": folder,
    "spark.sql.catalogImplementation": "in-memory",
    "spark.sql.warehouse.dir": join(folder, "warehouse"),
    "spark.sql.session.timeZone": "UTC",
    "spark.eventLog.dir": eventLog,
    "spark.eventLog.compress": false,
    "spark.eventLog.rolling.enabled": false,
    ...options.conf,
    "spark.connect.grpc.binding.address": loopback,
    "spark.connect.grpc.binding.port": port,
    "spark.driver.bindAddress": loopback,
    "spark.driver.host": loopback,
  };
  const args = [
    ...["--class", "org.apache.spark.sql.connect.service.SparkConnectServer"],
    ...["--master", options.master ?? "local[*]"],
    ...Object.entries(conf).flatMap(([key, value]) => ["--conf", `${key}=${String(value)}`]),
    "spark-internal",
  ];
  const env = {
    ...process.env,
    SPARK_REMOTE: undefined,
    SPARK_CONF_DIR: undefined,
    SPARK_HOME: sparkHome,
    PYSPARK_PYTHON: python,
    SPARK_LOCAL_IP: loopback,
    SPARK_LOCAL_HOSTNAME: "localhost",
    SPARK_CONNECT_MODE: "0",
    SPARK_SCALA_VERSION: "2.13",
    // Not an argument, which every user of the machine could read.
    SPARK_CONNECT_AUTHENTICATE_TOKEN: token,
  };
  const output = openSync(log, "w");
  // spark-submit replaces itself with the JVM, so this is the server's own pid.
  const child = spawn(join(sparkHome, "bin", "spark-submit"), args, {
    cwd: folder,
    env,
    stdio: ["ignore", output, output],
  });
  closeSync(output);
  await once(child, "spawn");
  const ended = once(child, "exit").then(() => undefined);
  const running = (): boolean => child.exitCode === null && child.signalCode === null;
  const tree = (): number[] => (child.pid && running() ? processTree(child.pid) : []);
  const lastResort = (): void => void child.kill();
  process.once("exit", lastResort);

  const stop = async (): Promise<void> => {
    const members = tree();
    child.kill();
    const impatience = setTimeout(() => child.kill("SIGKILL"), stopLimit);
    await ended;
    clearTimeout(impatience);
    for (const executor of members.slice(1)) signal(executor, "SIGKILL");
    process.off("exit", lastResort);
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  };
  const checkedPorts = (): number[] =>
    listenersOf(tree()).map((listener) => {
      if (listener.loopback) return listener.port;
      throw new Error(`Spark listens beyond loopback, on port ${listener.port}.`);
    });

  try {
    const deadline = Date.now() + startLimit;
    while (!running() || !checkedPorts().includes(port)) {
      if (!running() || Date.now() > deadline) {
        const tail = readFileSync(log, "utf8").trimEnd().split("\n").slice(-30).join("\n");
        throw new Error(`Spark did not start. Its log ends:\n${tail}`);
      }
      await sleep(250);
    }
  } catch (error) {
    await stop();
    throw error;
  }
  const remote = `sc://localhost:${port}/;token=${encodeURIComponent(token)}`;
  const checkListeners = (): void => void checkedPorts();
  return { remote, port, token, version, python, log, eventLog, ended, checkListeners, stop };
}
