// Joins the sources into a few files, since Node takes longer to find a small module than to run it.
import { readdirSync, readFileSync } from "node:fs";
import { isAbsolute, join, posix, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "rolldown";

const src = fileURLToPath(new URL("../src", import.meta.url));
const pathOf = (name) => join(src, `${name}.ts`);

const ENTRIES = ["index", "ml/index", "effect/index"];
const WORKERS = "engine/workers";

/** It tells by its own path whether a user's bundler has moved it, so it stays there. */
const STARTER = `${WORKERS}/start-worker`;

/** How a kernel names its module. An example in a comment does not count. */
const OWN_URL = /import\.meta\.url(?=,\s*")(?<!^ \*.*)/gm;

const kernelModules = () =>
  readdirSync(src, { recursive: true })
    .filter((path) => path.endsWith(".ts"))
    .map((path) => path.slice(0, -".ts".length).replaceAll(sep, "/"))
    .filter((name) => readFileSync(pathOf(name), "utf8").search(OWN_URL) >= 0);

/** Keeps the modules that threads load at their own paths, and has each kernel name that path. */
function keepWorkerModules() {
  const kernels = new Map(kernelModules().map((name) => [pathOf(name), name]));
  return {
    name: "keep-worker-modules",
    buildStart() {
      for (const name of [`${WORKERS}/worker-main`, ...kernels.values()]) {
        this.emitFile({ type: "chunk", id: pathOf(name), fileName: `${name}.js` });
      }
    },
    transform(code, id) {
      if (!kernels.has(id)) return undefined;
      return code.replace(OWN_URL, `"${posix.relative(WORKERS, kernels.get(id))}.js"`);
    },
  };
}

/**
 * Writes the package's JavaScript into a folder. No module is in two files, so a class is one class
 * for every entry. Dependencies stay outside, since users share Effect's, Arrow's and zod's values.
 */
export async function bundle(dir) {
  await build({
    input: Object.fromEntries(ENTRIES.map((name) => [name, pathOf(name)])),
    external: (name) => !name.startsWith(".") && !isAbsolute(name),
    cwd: join(src, ".."),
    platform: "node",
    plugins: [keepWorkerModules()],
    transform: { target: "es2023" },
    output: {
      dir,
      codeSplitting: { groups: [{ name: STARTER, test: (id) => id === pathOf(STARTER) }] },
      chunkFileNames: ({ name }) => (name === STARTER ? "[name].js" : "chunks/[hash].js"),
      comments: false,
      // Errors and `console.log` show these.
      keepNames: true,
      minifyInternalExports: false,
    },
  });
}
