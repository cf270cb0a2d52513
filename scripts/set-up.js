// Installs the dependencies and builds the WebAssembly, unless they are current, so that a fresh
// clone needs no other step.
import { execSync } from "node:child_process";
import { statSync } from "node:fs";

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (changedAt("node_modules/.package-lock.json") < changedAt("package-lock.json")) {
  // No dependency needs an install script, and the tests and examples run from the source.
  execSync("npm ci --ignore-scripts --include=dev", { stdio: "inherit" });
}
await import("./build-wasm.js");
