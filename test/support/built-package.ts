import { copyFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { bundle } from "../../scripts/bundle.js";

const root = fileURLToPath(new URL("../..", import.meta.url));

/** Fills a folder as an install of the package would, but for the declarations. */
export async function buildPackage(folder: string) {
  await bundle(join(folder, "dist"));
  copyFileSync(join(root, "package.json"), join(folder, "package.json"));
  symlinkSync(join(root, "node_modules"), join(folder, "node_modules"), "junction");
}
