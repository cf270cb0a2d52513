import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll } from "vitest";

/** Gives a function that writes a file and returns its path. The files go when the suite ends. */
export function scratchFiles() {
  const folder = mkdtempSync(join(tmpdir(), "scratch-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  let count = 0;
  return (contents: string | Uint8Array, name = `${count++}.csv`) => {
    const path = join(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, contents);
    return path;
  };
}
