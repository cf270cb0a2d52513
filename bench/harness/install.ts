import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { run, sparkEnvironment, systemPython } from "../../scripts/spark/environment.js";
import { cache } from "./places.js";

const libc = process.platform === "linux" ? "-gnu" : "";
const NODE_PEERS = [
  "arquero@8.0.3",
  "nodejs-polars@0.26.1",
  // This one asks for Node 22, so npm would leave it out on 20, where it works too.
  `nodejs-polars-${process.platform}-${process.arch}${libc}@0.26.1`,
];
const PYTHON_PEERS = [
  "scikit-learn==1.9.1",
  "pandas==3.1.2",
  "pyarrow==27.0.0",
  "tpchgen-cli==4.0.0",
];

async function once(name: string, packages: string[], install: () => Promise<void>): Promise<void> {
  const receipt = join(cache, `${name}.installed`);
  if (existsSync(receipt) && readFileSync(receipt, "utf8") === packages.join()) return;
  console.error(`Installing ${packages.join(", ")} in ${cache}. This happens once.`);
  mkdirSync(cache, { recursive: true });
  await install();
  writeFileSync(receipt, packages.join());
}

export function installNodePeers(): Promise<void> {
  const flags = ["--prefix", cache, "--ignore-scripts", "--loglevel", "error"];
  return once("node", NODE_PEERS, () =>
    run("npm could not install the peers.", "npm", "install", ...flags, ...NODE_PEERS),
  );
}

/** The path of a command in the Python peers' environment, which is made if need be. */
export async function peerCommand(name: string): Promise<string> {
  const folder = join(cache, "python");
  await once("python", PYTHON_PEERS, async () => {
    await run("Python could not make an environment.", systemPython(), "-m", "venv", folder);
    const pip = [join(folder, "bin", "pip"), "install", "--quiet"] as const;
    await run("pip could not install the peers.", ...pip, ...PYTHON_PEERS);
  });
  return join(folder, "bin", name);
}

/** PySpark has an environment of its own, which the tests share. */
export const pythonOf = async (environment: "peers" | "spark"): Promise<string> =>
  environment === "peers" ? peerCommand("python") : (await sparkEnvironment()).python;
