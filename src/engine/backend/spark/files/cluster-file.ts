import * as Effect from "effect/Effect";
import { ExecutionError, type TypedsetError } from "../../../errors/errors.js";
import { quoted } from "../../../errors/nearest-name.js";
import { types } from "../../../types/data-type.js";
import type { SparkClient } from "../connect/client.js";
import type { Relation } from "../connect/protocol/relation.js";
import { queryRows, select } from "../run-query.js";

/** A file, or a folder of files, as the cluster saw it when it was found. */
export interface ClusterFile {
  /** The path as messages show it. */
  readonly name: string;
  readonly path: string;
  /** Differs between paths, and changes whenever a file here is added, removed or written. */
  readonly version: string;
  /** How many files are not empty. */
  readonly count: number;
  readonly largestBytes: number;
}

const AUTHORITY = /^[a-z][a-z\d+.-]*:\/\/[^/]*/i;

/** Spark passes over a file with such a name, even when a path names nothing else. */
const HIDDEN = /(^|\/)(_[^/=]*|\.[^/]+|[^/]*\._COPYING_)$/;

/** Reads a path literally: it is no pattern, and a `key=value` folder adds no column. */
export function readPath(
  path: string,
  format: string,
  options: Readonly<Record<string, string>> = {},
  schema?: string,
): Relation {
  const authority = AUTHORITY.exec(path)?.[0] ?? "";
  const paths = [authority + path.slice(authority.length).replace(/[\\*?[\]{}]/g, "\\$&")];
  const settings = { recursiveFileLookup: "true", ...options };
  return { read: { dataSource: { format, schema, paths, options: settings } } };
}

/** Lists a path on the cluster, without reading what it holds. */
export const findClusterFile = Effect.fnUntraced(function* (
  client: SparkClient,
  path: string,
): Effect.fn.Return<ClusterFile, TypedsetError> {
  const name = withoutPasswords(path);
  const listing = select(readPath(path, "binaryFile"), [
    "count(*)",
    "coalesce(max(length), 0L)",
    "CAST(bit_xor(xxhash64(path, length, modificationTime)) AS STRING)",
  ]);
  const [[count, largestBytes, digest] = []] = yield* Effect.mapError(
    queryRows(client, listing, [types.long, types.long, types.string]),
    (error) => (error._tag === "ConnectionError" ? error : unreadable(name, error)),
  );
  if (count === 0 && HIDDEN.test(path)) {
    return yield* cannotRead(
      name,
      "Spark skips a file whose name starts with _ or a dot. Rename it.",
    );
  }
  const version = `${path}\0${String(digest)}`;
  return { name, path, version, count: Number(count), largestBytes: Number(largestBytes) };
});

const withoutPasswords = (text: string): string =>
  text.replace(/(:\/\/[^/:\s]*):[^/\s]*@/g, "$1:***@");

const cannotRead = (file: string, why: string, errorClass?: string): ExecutionError =>
  new ExecutionError({ message: `Cannot read ${quoted(file)}: ${why}`, errorClass, file });

function unreadable(file: string, { errorClass, message }: TypedsetError): ExecutionError {
  const why =
    errorClass === "PATH_NOT_FOUND"
      ? "the cluster has no such file. A path is the server's, not this machine's, and is not a pattern."
      : withoutPasswords(message);
  return cannotRead(file, why, errorClass);
}
