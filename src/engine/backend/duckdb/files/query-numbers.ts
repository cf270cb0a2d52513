import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import type { TypedsetError } from "../../../errors/errors.js";
import { types } from "../../../types/data-type.js";
import type { FileHost } from "./file-host.js";

/** Runs a query of one DOUBLE column without nulls, and gives its values. */
export function queryNumbers(host: FileHost, sql: string): Effect.Effect<number[], TypedsetError> {
  const fields = [{ name: "n", type: types.double, nullable: false }];
  return Effect.map(Stream.runCollect(host.run({ sql, fields }, "whole")), (batches) =>
    batches.flatMap((batch) => Array.from<unknown, number>(batch.getChildAt(0) ?? [], Number)),
  );
}
