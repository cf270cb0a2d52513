import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import * as Effect from "effect/Effect";
import { ExecutionError } from "../../errors/errors.js";
import { quoted } from "../../errors/nearest-name.js";
import type { Scoped } from "../backend.js";
import { atExit } from "./at-exit.js";

function remove(path: string): void {
  try {
    rmSync(path, { recursive: true, force: true });
  } catch {
    // A file that another process holds open must not fail a query that has its answer.
  }
}

function create(parent: string): string {
  mkdirSync(parent, { recursive: true });
  return mkdtempSync(join(resolve(parent), "typedset-"));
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
    (folder) => Effect.sync(() => remove(folder)),
  ).pipe(Effect.tap((folder) => atExit(() => remove(folder))));
}

/** Each use gives an unused path in the folder, and removes what is there when its scope closes. */
export function tempPaths(folder: string): Scoped<string> {
  let count = 0;
  return Effect.acquireRelease(
    Effect.sync(() => join(folder, `file-${count++}`)),
    (path) => Effect.sync(() => remove(path)),
  );
}
