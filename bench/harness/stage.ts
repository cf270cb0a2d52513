import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { buildSync } from "esbuild";
import { run } from "../../scripts/spark/environment.js";
import { cache, repository, sources } from "./places.js";

/** A folder in which the sides run as a user's program would: plain JavaScript beside a build. */
export interface Stage extends Disposable {
  readonly folder: string;
  readonly dist: string;
}

/** Builds the package, unless it is given another build to measure. */
export async function setStage(given?: string): Promise<Stage> {
  if (given === undefined) await run("The build failed.", "npm", "run", "--silent", "build");
  const dist = resolve(given ?? join(repository, "dist"));
  mkdirSync(cache, { recursive: true });
  const folder = mkdtempSync(join(cache, "run-"));
  const installed = join(folder, "node_modules", "typedset");
  mkdirSync(installed, { recursive: true });
  copyFileSync(join(repository, "package.json"), join(installed, "package.json"));
  symlinkSync(dist, join(installed, "dist"));
  writeFileSync(join(folder, "package.json"), JSON.stringify({ type: "module" }));
  buildSync({
    entryPoints: readdirSync(sources, { recursive: true, encoding: "utf8" })
      .filter((file) => /\.[jt]s$/.test(file))
      .map((file) => join(sources, file)),
    outbase: sources,
    outdir: folder,
    target: "node20",
    logLevel: "error",
  });
  return { folder, dist, [Symbol.dispose]: () => rmSync(folder, { recursive: true }) };
}
