// Tells which packages and WebAssembly this process has loaded so far.
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire, register } from "node:module";

const log = `imported-${process.pid}.txt`;
writeFileSync(log, "");
const hooks = `import { appendFileSync } from "node:fs";
  export function load(url, context, next) {
    appendFileSync(${JSON.stringify(log)}, url + "\\n");
    return next(url, context);
  }`;
register(`data:text/javascript,${encodeURIComponent(hooks)}`);

const found = new Set();
const { WebAssembly } = globalThis;
WebAssembly.Module = new Proxy(WebAssembly.Module, {
  construct(target, args) {
    found.add("WebAssembly");
    return new target(...args);
  },
});

export function loaded() {
  const imported = readFileSync(log, "utf8").split("\n");
  for (const file of [...imported, ...Object.keys(createRequire(import.meta.url).cache)]) {
    const [, name] = /.*node_modules\/((@[^/]+\/)?[^/]+)/.exec(file.replaceAll("\\", "/")) ?? [];
    if (name !== undefined) found.add(name);
  }
  return [...found].sort();
}
