import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { pythonOf } from "./install.js";
import type { Reply, Request } from "./job.js";
import { sources } from "./places.js";
import type { Stage } from "./stage.js";
import type { Settings, Side } from "./suite.js";

/** A side's process, with its data loaded. */
export interface Contestant {
  ask(request: Request): Promise<Reply>;
  stop(): Promise<void>;
}

const THREAD_VARIABLES = ["POLARS_MAX_THREADS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"];

async function commandOf({ program, python }: Side, stage: Stage): Promise<[string, ...string[]]> {
  if (python !== undefined) return [await pythonOf(python), join(sources, "suites", program)];
  // Arquero holds its tables on the heap.
  const flags = ["--expose-gc", "--max-old-space-size=8192"];
  const module = join(stage.folder, "suites", program.replace(/\.ts$/, ".js"));
  return [process.execPath, ...flags, join(stage.folder, "harness", "serve.js"), module];
}

export async function enter(side: Side, input: Settings, stage: Stage): Promise<Contestant> {
  const [command, ...args] = await commandOf(side, stage);
  const child = spawn(command, [...args, JSON.stringify({ ...input, ...side.input })], {
    cwd: stage.folder,
    stdio: ["pipe", "pipe", "pipe", "pipe"],
    env: {
      ...process.env,
      ...Object.fromEntries(THREAD_VARIABLES.map((name) => [name, String(input.threads)])),
      PYTHONPATH: join(sources, "harness"),
      SPARK_REMOTE: undefined,
    },
  });
  const ended = once(child, "close");
  let printed = "";
  for (const output of [child.stdout, child.stderr]) {
    output.on("data", (text: Buffer) => (printed = (printed + text.toString()).slice(-4000)));
  }
  const lines = createInterface(child.stdio[3] as Readable)[Symbol.asyncIterator]();
  async function reply(): Promise<Reply> {
    const line = await lines.next();
    if (line.done !== true) return JSON.parse(line.value) as Reply;
    await ended;
    throw new Error(`${side.name} ended early. Its last words:\n${printed}`);
  }
  await reply();
  return {
    ask(request) {
      child.stdin.write(`${JSON.stringify(request)}\n`);
      return reply();
    },
    async stop() {
      child.stdin.end();
      await ended;
    },
  };
}
