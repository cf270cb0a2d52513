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

/** Reads a path literally: it is no pattern, and a `key=value` folder adds no column. */
export function readPath(
  path: string,
  format: string,
  options: Readonly<Record<string, string>> = {},
  schema?: string,
): Relation {
  const literally = { __globPaths__: "false", recursiveFileLookup: "true" };
  const dataSource = { format, schema, paths: [path], options: { ...literally, ...options } };
  return { read: { dataSource } };
}

/** Lists a path on the cluster, without reading what it holds. */
export function findClusterFile(
  client: SparkClient,
  path: string,
): Effect.Effect<ClusterFile, TypedsetError> {
  const name = path.replace(/^(\w+:\/\/[^/:]*):[^/]*@/, "$1:***@");
  const listing = select(readPath(path, "binaryFile"), [
    "count(*)",
    "coalesce(max(length), 0L)",
    "CAST(bit_xor(xxhash64(path, length, modificationTime)) AS STRING)",
  ]);
  return queryRows(client, listing, [types.long, types.long, types.string]).pipe(
    Effect.map(([[count, largestBytes, digest] = []]) => ({
      name,
      path,
      version: `${path}\0${String(digest)}`,
      count: Number(count),
      largestBytes: Number(largestBytes),
    })),
    Effect.mapError((error) =>
      error._tag === "ConnectionError" ? error : unreadable(name, error),
    ),
  );
}

function unreadable(file: string, cause: TypedsetError): ExecutionError {
  const { errorClass } = cause;
  const why =
    errorClass === "PATH_NOT_FOUND"
      ? "the cluster has no such file. A path is the server's, not this machine's, and is not a pattern."
      : cause.message;
  return new ExecutionError({
    message: `Cannot read ${quoted(file)}: ${why}`,
    errorClass,
    file,
    cause,
  });
}
