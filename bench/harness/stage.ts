import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { cache, repository, sources } from "./places.js";

/** A folder in which the sides run as a user's program would: plain JavaScript beside a build. */
export interface Stage extends Disposable {
  readonly folder: string;
}

export function setStage(dist: string): Stage {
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
  return { folder, [Symbol.dispose]: () => rmSync(folder, { recursive: true }) };
}
