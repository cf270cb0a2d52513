// npm run spark [-- --port 15002 --master "local[*]" --conf key=value ...]
import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { startServer } from "./server.js";

function setting(text: string): [string, string] {
  const at = text.indexOf("=");
  if (at < 1) throw new Error(`--conf takes key=value: got "${text}".`);
  return [text.slice(0, at), text.slice(at + 1)];
}

async function serve(interrupted: Promise<"interrupted">): Promise<void> {
  const { values } = parseArgs({
    options: {
      port: { type: "string", default: "15002" },
      master: { type: "string" },
      conf: { type: "string", multiple: true, default: [] },
    },
  });
  if (!/^\d+$/.test(values.port) || Number(values.port) > 65535) {
    throw new Error(`--port takes a number up to 65535: got "${values.port}".`);
  }
  const server = await startServer({
    port: Number(values.port),
    master: values.master,
    conf: Object.fromEntries(values.conf.map(setting)),
  });
  console.log(`Spark ${server.version} is listening on loopback. Ctrl-C stops it.

  export SPARK_REMOTE='${server.remote}'

Its Python: ${server.python}
Its log:    ${server.log}`);
  const cause = await Promise.race([interrupted, server.ended]);
  const tail = readFileSync(server.log, "utf8").trimEnd().split("\n").slice(-30).join("\n");
  await server.stop();
  if (cause !== "interrupted") throw new Error(`Spark ended by itself. Its log ends:\n${tail}`);
}

let asked = false as boolean;
const interrupted = new Promise<"interrupted">((resolve) => {
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) {
    process.on(name, () => {
      asked = true;
      resolve("interrupted");
    });
  }
});

try {
  await serve(interrupted);
} catch (error) {
  // Ctrl-C reaches pip or the JVM too, and their end is then no failure.
  if (!asked) {
    console.error(error instanceof Error ? error.message : error);
    process.exitCode = 1;
  }
}
