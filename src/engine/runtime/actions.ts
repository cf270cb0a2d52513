import type { RecordBatch, Table as ArrowTable } from "apache-arrow";
import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import { decodeTuples } from "../batches/decode.js";
import { attempt, attemptEffect } from "../errors/attempt.js";
import type { TypedsetError } from "../errors/errors.js";
import { call } from "../plan/expression.js";
import type { Field } from "../types/data-type.js";
import { execute, type Frame, inspect } from "./execute.js";
import { fieldsOf } from "./plan-queries.js";

export type Action<A> = Effect.Effect<A, TypedsetError>;

/** The key under which an object keeps its actions, for the promise API and the Effect API alike. */
export const effects = Symbol("effects");

/** Turns a batch into rows of some form. */
export type Decoder<R> = (batch: RecordBatch, fields: readonly Field[]) => R[];

export const schema = (frame: Frame): Action<Field[]> => Effect.map(inspect(frame), fieldsOf);

/** A plan's rows, a batch at a time. */
export function rowChunks<R>(frame: Frame, decode: Decoder<R>): Stream.Stream<R[], TypedsetError> {
  return Stream.unwrap(
    Effect.map(execute(frame, "paced"), ({ fields, batches }) =>
      Stream.mapEffect(batches, (batch) => attempt(() => decode(batch, fields))),
    ),
  );
}

export const collect = <R>(frame: Frame, decode: Decoder<R>): Action<R[]> =>
  Effect.scoped(
    Effect.flatMap(execute(frame, "whole"), ({ fields, batches }) =>
      attemptEffect(() =>
        Stream.runFold(
          batches,
          (): R[] => [],
          (rows, batch) => {
            for (const row of decode(batch, fields)) rows.push(row);
            return rows;
          },
        ),
      ),
    ),
  );

export function count({ engine, plan }: Frame): Action<number> {
  const columns = [call("count_rows")];
  const counted: Frame = { engine, plan: { kind: "aggregate", inputs: [plan], keys: [], columns } };
  return Effect.map(collect(counted, decodeTuples), ([row]) => Number(row?.[0]));
}

export const toArrow = Effect.fnUntraced(function* (frame: Frame) {
  const { toArrowTable } = yield* Effect.promise(() => import("../batches/arrow-type.js"));
  const { fields, batches } = yield* execute(frame, "whole");
  const table: ArrowTable = toArrowTable(fields, yield* Stream.runCollect(batches));
  return table;
}, Effect.scoped);
