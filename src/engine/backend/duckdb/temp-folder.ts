import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import * as Effect from "effect/Effect";
import { ExecutionError } from "../../errors/errors.js";
import { quoted } from "../../errors/nearest-name.js";
import type { Scoped } from "../backend.js";

/** The folders of every open session. One exit listener serves them all. */
const folders = new Set<string>();

function remove(path: string): void {
  try {
    rmSync(path, { recursive: true, force: true });
  } catch {
    // A file that another process holds open must not fail a query that has its answer.
  }
}

const removeAll = (): void => folders.forEach(remove);

function create(parent: string): string {
  mkdirSync(parent, { recursive: true });
  const folder = mkdtempSync(join(resolve(parent), "typedset-"));
  if (folders.size === 0) process.on("exit", removeAll);
  folders.add(folder);
  return folder;
}

function release(folder: string): void {
  remove(folder);
  folders.delete(folder);
  if (folders.size === 0) process.off("exit", removeAll);
}

/** A new private folder. It goes when the scope closes, or failing that when the process exits. */
export function tempFolder(parent: string = tmpdir()): Scoped<string> {
  return Effect.acquireRelease(
    Effect.try({
      try: () => create(parent),
      catch: (cause) =>
        new ExecutionError({
          message: `Cannot make a folder in ${quoted(parent)}. Set tempDir to a writable folder.`,
          file: parent,
          cause,
        }),
    }),
    (folder) => Effect.sync(() => release(folder)),
  );
}

/** Each use gives an unused path in the folder, and removes what is there when its scope closes. */
export function tempPaths(folder: string): Scoped<string> {
  let count = 0;
  return Effect.acquireRelease(
    Effect.sync(() => join(folder, `file-${count++}`)),
    (path) => Effect.sync(() => remove(path)),
  );
}
