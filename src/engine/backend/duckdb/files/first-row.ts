import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import type { TypedsetError } from "../../../errors/errors.js";
import { types } from "../../../types/data-type.js";
import type { FileHost } from "./file-host.js";

/** Runs a query of `width` DOUBLE columns and gives its first row, if it has one. */
export function firstRow(
  host: FileHost,
  sql: string,
  width: number,
): Effect.Effect<number[] | undefined, TypedsetError> {
  const fields = Array.from({ length: width }, (_, index) => ({
    name: `n${index}`,
    type: types.double,
    nullable: false,
  }));
  return Effect.map(Stream.runCollect(host.run({ sql, fields }, "whole")), (batches) => {
    const batch = batches.find(({ numRows }) => numRows > 0);
    return batch && fields.map((_, index) => Number(batch.getChildAt(index)?.get(0)));
  });
}
