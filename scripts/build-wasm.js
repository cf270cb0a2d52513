// Compiles each assembly/NAME/index.ts that has changed into src/engine/wasm/built/NAME.ts.
// The bytes are text in a module, so that they survive a user's bundler.
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const script = fileURLToPath(import.meta.url);
const [sources, built] = ["../assembly", "../src/engine/wasm/built"].map((path) =>
  fileURLToPath(new URL(path, import.meta.url)),
);

const FLAGS = [
  ...["--optimizeLevel", "3", "--shrinkLevel", "0", "--noAssert", "--runtime", "stub"],
  ...["--enable", "simd,threads", "--importMemory", "--noExportMemory", "--sharedMemory"],
  ...["--initialMemory", "1", "--maximumMemory", "65536", "--use", "abort="],
  // The names let a profile show each function.
  ...["--debug", "--bindings", "raw", "--outFile", "out.wasm", "--textFile", "out.wat"],
];

/** Stands for the compiler, this script, the module's folder and the files beside that. */
function digestOf(name) {
  const filesIn = (folder) =>
    readdirSync(folder)
      .filter((file) => file.endsWith(".ts"))
      .map((file) => join(folder, file));
  const hash = createHash("sha256");
  const compiler = fileURLToPath(import.meta.resolve("assemblyscript/package.json"));
  for (const file of [compiler, script, ...filesIn(sources), ...filesIn(join(sources, name))]) {
    hash.update(readFileSync(file));
  }
  return hash.digest("hex").slice(0, 16);
}

async function compile(name) {
  const { main } = await import("assemblyscript/asc");
  const files = {};
  const { error, stderr } = await main([`${name}/index.ts`, "--baseDir", sources, ...FLAGS], {
    writeFile: (file, contents) => void (files[file] = contents),
  });
  if (error) throw new Error(`assembly/${name} does not compile.\n${String(stderr)}`);
  // Each instance would write such data over what the host has put in the shared memory.
  if (/^ \(data /m.test(files["out.wat"])) {
    throw new Error(`assembly/${name} has static data: a string, an array or a table of Math.`);
  }
  const signatures = [...files["out.d.ts"].matchAll(/export function (.*)$/gm)];
  return `import type { Compiled } from "../instantiate.js";

export interface Functions {
${signatures.map(([, signature]) => `  ${signature}`).join("\n")}
}

export const compiled: Compiled<Functions> = {
  base64: "${Buffer.from(files["out.wasm"]).toString("base64")}",
};
`;
}

mkdirSync(built, { recursive: true });
const all = readdirSync(sources).filter((name) => existsSync(join(sources, name, "index.ts")));
for (const file of readdirSync(built)) {
  if (!all.includes(file.replace(/\.ts$/, ""))) rmSync(join(built, file));
}
for (const name of process.argv.length > 2 ? process.argv.slice(2) : all) {
  const path = join(built, `${name}.ts`);
  const header = `// Built by \`npm run wasm\` from assembly/${name} (${digestOf(name)}).\n`;
  if (existsSync(path) && readFileSync(path, "utf8").startsWith(header)) continue;
  writeFileSync(path, header + (await compile(name)));
}
