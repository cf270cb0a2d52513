import { readdir, stat } from "node:fs/promises";
import { basename, dirname, resolve } from "node:path";
import { ExecutionError, UnsupportedError } from "../errors/errors.js";
import { nearestName, quoted } from "../errors/nearest-name.js";

/** A regular file on this machine, as it was when it was found. */
export interface LocalFile {
  /** The path as the user gave it, for messages. */
  readonly name: string;
  readonly path: string;
  /** Differs between files, and changes whenever this one is written or replaced. */
  readonly version: string;
}

const URL_SCHEME = /^([a-z][a-z0-9+.-]+):\/\//i;

const REASONS: Partial<Record<string, string>> = {
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  ELOOP: "its symbolic links form a loop",
  ENAMETOOLONG: "its name is too long",
  ENOTDIR: "a part of its path is a file, not a folder",
  ENOENT: "there is no such file",
};

const codeOf = (cause: unknown): string =>
  cause instanceof Error && "code" in cause ? String(cause.code) : "";

const cannotRead = (file: string, why: string, cause?: unknown): ExecutionError =>
  new ExecutionError({ message: `Cannot read ${quoted(file)}: ${why}`, file, cause });

/** Restates a failure of the file system. */
export function unreadable(file: string, cause: unknown): ExecutionError {
  const reason = REASONS[codeOf(cause)] ?? (cause instanceof Error ? cause.message : "it failed");
  return cannotRead(file, `${reason}.`, cause);
}

async function notFound(file: string, path: string, cause: unknown): Promise<ExecutionError> {
  const folder = dirname(path);
  const siblings = await readdir(folder).catch(() => undefined);
  const nearest = nearestName(basename(path), siblings ?? []);
  let why = `there is no such file in ${quoted(folder)}.`;
  if (siblings === undefined) why = `there is no folder ${quoted(folder)}.`;
  if (/[*?]/.test(file)) why += " A path names one file, and is not a pattern.";
  else if (nearest !== undefined) why += ` Did you mean ${quoted(nearest)}?`;
  const message = `Cannot read ${quoted(file)}: ${why}`;
  return new ExecutionError({ message, errorClass: "PATH_NOT_FOUND", file, cause });
}

/** Finds the one file that a path names. No character in the path is special. */
export async function findFile(name: string): Promise<LocalFile> {
  const scheme = URL_SCHEME.exec(name)?.[1];
  if (scheme !== undefined) {
    // The rest of a URL may hold a password, so only its scheme is shown.
    throw new UnsupportedError({
      message: `The embedded engine cannot read a ${scheme}:// URL. Give the path of a local file.`,
    });
  }
  const path = resolve(name);
  const found = await stat(path, { bigint: true }).catch(async (cause: unknown) => {
    throw codeOf(cause) === "ENOENT" ? await notFound(name, path, cause) : unreadable(name, cause);
  });
  if (found.isDirectory()) throw cannotRead(name, "it is a folder. Name a file in it.");
  if (!found.isFile()) {
    throw cannotRead(name, "it is a pipe or a device, and each action reads anew. Save it first.");
  }
  const version = [path, found.ino, found.size, found.mtimeNs, found.ctimeNs].join("\0");
  return { name, path, version };
}
