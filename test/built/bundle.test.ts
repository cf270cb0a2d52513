import { execFile } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { casesOf, pathsOf } from "../ml/fixtures/fixture.js";
import { buildPackage } from "../support/built-package.js";

const folder = realpathSync(mkdtempSync(join(tmpdir(), "typedset-built-")));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

beforeAll(async () => {
  await buildPackage(folder);
  cpSync(fileURLToPath(new URL("programs", import.meta.url)), folder, { recursive: true });
});

async function run(...args: string[]) {
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: folder });
  return JSON.parse(stdout);
}

describe("a program that may not generate code", () => {
  /** No gRPC, DuckDB, Arrow or WebAssembly. Whatever joins these delays every program's start. */
  const light = ["effect", "fastest-levenshtein", "ml-matrix", "zod"];
  let seen;
  beforeAll(async () => {
    seen = await run(
      "--disallow-code-generation-from-strings",
      "stages.js",
      pathsOf("PipelineModel").model,
    );
  });

  it("loads only light packages when it imports every entry", () => {
    expect(seen.imported).toEqual(light);
  });

  it("loads no more to score a saved model", () => {
    expect(seen).toMatchObject({
      prediction: casesOf("PipelineModel")[0].scores.prediction,
    });
    expect(seen.scored).toEqual(light);
  });

  it("loads the embedded engine for a fit, and still no gRPC", () => {
    expect(seen.fitted).toEqual(
      expect.arrayContaining(["@duckdb/node-bindings", "apache-arrow", "WebAssembly"]),
    );
    expect(seen.fitted.join()).not.toMatch(/grpc|protobuf/);
  });

  it("sees the classes' own names", () => {
    expect(seen.classes).toEqual(["Dataset", "DataFrame", "LinearRegressionModel"]);
  });
});

describe("a worker", () => {
  const scriptsIn = (path: string) =>
    readdirSync(join(folder, path), { recursive: true, encoding: "utf8" })
      .filter((name) => name.endsWith(".js"))
      .map((name) => join(folder, path, name));

  it("is sent no chunk's URL as a kernel's module", () => {
    const lines = scriptsIn("dist").flatMap((path) => readFileSync(path, "utf8").split("\n"));
    // These tell where the package is, or advise a user.
    const others = /^const (here|USE_MODULE)\b/;
    const uses = lines.filter((line) => line.includes("import.meta.url"));
    expect(uses.filter((line) => !others.test(line))).toEqual([]);
  });

  it("finds each kernel where it says that it is, and loads no heavy package for it", async () => {
    const modules = [...scriptsIn("dist/ml"), ...scriptsIn("dist/engine/user-code")]
      .map((path) => pathToFileURL(path).href)
      .filter((url) => !url.endsWith("/ml/index.js"));
    const { kernels, packages } = await run("kernels.js", ...modules);
    expect(modules.length).toBeGreaterThan(10);
    expect(kernels).toEqual(modules.map((url) => [url]));
    expect(packages.join()).not.toMatch(/arrow|duckdb|zod/);
  });
});
