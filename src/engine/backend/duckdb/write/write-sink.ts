import * as Effect from "effect/Effect";
import { type TypedsetError, UnsupportedError } from "../../../errors/errors.js";
import type { Sink } from "../../../plan/sink.js";
import type { Query, Scoped } from "../../backend.js";
import type { FileHost } from "../files/file-host.js";
import type { WriteHost } from "./part-writer.js";

// A program that only reads does without these, and without Arrow's file format.
const files = Effect.promise(() => import("./write-files.js"));
const postgres = Effect.promise(() => import("../../../postgres/write-postgres.js"));

/** Whether a sink's save mode lets a write go on, as things stand. It fails if the write would. */
export const admitsSink = (sink: Sink, host: FileHost): Effect.Effect<boolean, TypedsetError> =>
  sink.format === "postgres" || sink.format === "table"
    ? Effect.succeed(true)
    : Effect.flatMap(files, ({ admitsFiles }) => admitsFiles(sink, host));

/** Writes a query's rows from the embedded engine. */
export function writeSink(query: Query, sink: Sink, host: WriteHost): Scoped<void> {
  switch (sink.format) {
    case "postgres":
      return Effect.flatMap(postgres, ({ writePostgres }) => writePostgres(query, sink, host.run));
    case "table":
      return Effect.fail(
        new UnsupportedError({
          message:
            "saveAsTable needs a cluster's catalog, and the embedded engine has none. " +
            "Write files with write.parquet, or name the table with createOrReplaceTempView.",
        }),
      );
    default:
      return Effect.flatMap(files, ({ writeFiles }) => writeFiles(query, sink, host));
  }
}
