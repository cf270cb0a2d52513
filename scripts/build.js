// Builds the package's dist, here or in the folder that is named. --no-types leaves out the
// declarations, which take most of the time.
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { bundle } from "./bundle.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { "no-types": { type: "boolean" } },
});
const dist = join(resolve(positionals[0] ?? root), "dist");

rmSync(dist, { recursive: true, force: true });
await bundle(dist);
if (!values["no-types"]) {
  const tsc = ["node_modules/typescript/bin/tsc", "-p", "tsconfig.build.json", "--outDir", dist];
  execFileSync(process.execPath, tsc, { cwd: root, stdio: "inherit" });
}
