import { execFile } from "node:child_process";
import {
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { build, type BuildOptions } from "esbuild";
import { afterAll, beforeAll, expect, it } from "vitest";
import { buildPackage } from "../../support/built-package.js";

const root = fileURLToPath(new URL("../../..", import.meta.url));
const modules = fileURLToPath(new URL("modules", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "typedset-toolchains-"));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

/** A user's project, in which some of this checkout's packages are installed. */
function project(name: string, packages: string[]) {
  const folder = join(scratch, name);
  mkdirSync(join(folder, "node_modules"), { recursive: true });
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  for (const each of packages) {
    symlinkSync(join(root, "node_modules", each), join(folder, "node_modules", each), "junction");
  }
  return folder;
}

const app = project("app", ["zod", "@duckdb"]);
const inApp = (name: string) => join(app, name);

beforeAll(async () => {
  await buildPackage(inApp("node_modules/typedset"));
  for (const name of ["program.ts", "triple.ts"]) copyFileSync(join(modules, name), inApp(name));
  await build({ entryPoints: [inApp("triple.ts")], outfile: inApp("compiled-triple.js") });
});

// A runner may set NODE_PATH, through which a program would find this checkout's packages.
const env = { ...process.env, NODE_PATH: "" };

async function run(args: string[], module = "compiled-triple.js", ...rest: string[]) {
  const all = [...args, pathToFileURL(inApp(module)).href, ...rest];
  const { stdout } = await promisify(execFile)(process.execPath, all, { cwd: app, env });
  const lines = stdout.trimEnd().split("\n");
  return { ...JSON.parse(lines.pop()!), printed: lines };
}

async function bundle(outfile: string, options: BuildOptions) {
  const entryPoints = [inApp("program.ts")];
  await build({
    entryPoints,
    outfile,
    bundle: true,
    minify: true,
    platform: "node",
    logLevel: "error",
    ...options,
  });
  return outfile;
}

const refusal = (name: string) =>
  expect.stringMatching(new RegExp(`cannot use "${name}" from outside itself.* context.* URL`));

const works = (captured: string, imported: string) => ({
  printed: ["row 0", "on a worker", "row 1", "on a worker"],
  nested: "1,11",
  captured: refusal(captured),
  imported: refusal(imported),
  module: "0,3",
});

const MINIFIED = "[\\w$]{1,3}";

it("runs parallel functions from tsc's output, and outlives one that fills its heap", async () => {
  const { default: ts } = await import("typescript");
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ES2022 };
  const { outputText } = ts.transpileModule(readFileSync(inApp("program.ts"), "utf8"), {
    compilerOptions,
  });
  writeFileSync(inApp("compiled.js"), outputText);
  expect(await run(["--max-old-space-size=128", "compiled.js"], undefined, "hoard")).toEqual({
    ...works("rate", "basename"),
    hoarding: expect.stringMatching(/did not finish.* out of memory/),
  });
});

it("runs them, and a TypeScript module, under tsx", async () => {
  const tsx = join(root, "node_modules/tsx/dist/cli.mjs");
  expect(await run([tsx, "program.ts"], "triple.ts")).toEqual(works("rate", "basename"));
});

it("runs them from a minified bundle that keeps names", async () => {
  const file = await bundle(inApp("bundle.js"), {
    format: "esm",
    packages: "external",
    keepNames: true,
  });
  expect(await run([file])).toEqual(works(MINIFIED, MINIFIED));
});

it("runs them from a bundle that inlines typedset, if that is installed beside it", async () => {
  const external = ["@duckdb/*", "@aws-sdk/*", "pg", "pg-copy-streams"];
  const file = await bundle(inApp("inlined.cjs"), { format: "cjs", external });
  const lz4 = "varied-lz4.arrow";
  copyFileSync(join(root, "test/sources/columnar/files", lz4), inApp(lz4));
  expect(await run([file], undefined, "late")).toEqual({
    ...works(MINIFIED, MINIFIED),
    // With two degrees of freedom, the slope's p-value is 1 - |r|.
    late: ["가", true, expect.closeTo(1 - 1 / Math.sqrt(5), 8)],
  });

  const alone = join(project("alone", ["@duckdb"]), "inlined.cjs");
  copyFileSync(file, alone);
  const { nested, late } = await run([alone], undefined, "late");
  expect(nested).toMatch(/needs typedset's own files.* Install typedset there/);
  expect(late).toEqual(
    ["iconv-lite", "lz4-napi", "cephes"].map((name) =>
      expect.stringMatching(`needs the package ${name},.* install typedset beside the bundle`),
    ),
  );
});
