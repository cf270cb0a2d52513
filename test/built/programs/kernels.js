// For each module, where a worker would look for the kernels that it exports.
import { loaded } from "./watch-loads.js";

const worker = new URL("dist/engine/workers/worker-main.js", import.meta.url);
const kernels = [];
for (const url of process.argv.slice(2)) {
  const exported = Object.values(await import(url)).filter((each) => each?.module && each.run);
  kernels.push([...new Set(exported.map(({ module }) => new URL(module, worker).href))]);
}
console.log(JSON.stringify({ kernels, packages: loaded() }));
