import { inspect as show } from "node:util";
import type { RecordBatch } from "apache-arrow";
import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import { decodeColumns } from "../batches/decode.js";
import { attempt } from "../errors/attempt.js";
import { defined } from "../errors/defined.js";
import { type TypedsetError, UnsupportedError } from "../errors/errors.js";
import { quoted } from "../errors/nearest-name.js";
import type { DeclaredField } from "../plan/declared-field.js";
import type { Relation } from "../plan/relation.js";
import { hasRepeatableOrder } from "../plan/row-order.js";
import type { Violation } from "../plan/term.js";
import { inputsFirst } from "../plan/traverse.js";
import { execute, type Execution, type Frame, inspect } from "./execute.js";
import { refuse } from "./explain-failure.js";

/**
 * The plan that holds a frame to a schema. The engine converts and checks what it can. Columns
 * with a refinement then pass through JavaScript.
 */
export function conformPlan({ engine, plan }: Frame, fields: readonly DeclaredField[]): Relation {
  const inJavaScript = [...fields.keys()].filter((i) => fields[i]?.refine !== undefined);
  const checked: Relation = { kind: "conform", inputs: [plan], fields };
  if (inJavaScript.length === 0) return checked;

  const permission =
    engine.allowsClientChecks || isFromMemory(plan)
      ? Effect.void
      : Effect.fail(needsClient(defined(fields[defined(inJavaScript[0])])));
  const refined: Relation = {
    kind: "generated",
    inputs: [],
    description: "rows checked in JavaScript",
    repeatable: hasRepeatableOrder(plan),
    fields: inspect({ engine, plan: checked }).pipe(Effect.andThen(permission), Effect.as(fields)),
    batches: Stream.unwrap(
      Effect.map(execute({ engine, plan: checked }, "paced"), (input) =>
        refineAll(input, fields, inJavaScript),
      ),
    ),
  };
  return {
    kind: "conform",
    inputs: [refined],
    fields: fields.map((field) => ({ ...field, checks: [] })),
  };
}

const isFromMemory = (plan: Relation): boolean =>
  inputsFirst(plan).every(
    ({ kind, inputs }) => inputs.length > 0 || kind === "local" || kind === "generated",
  );

function needsClient({ name }: DeclaredField): UnsupportedError {
  return new UnsupportedError({
    message:
      `Only JavaScript can check a rule of the column ${quoted(name)}, so every row would travel ` +
      "from the cluster to this process and back. To allow that, open the session with " +
      "{ allowClientChecks: true }.",
  });
}

function refineAll(
  input: Execution,
  fields: readonly DeclaredField[],
  indices: readonly number[],
): Stream.Stream<RecordBatch, TypedsetError> {
  let rows = 0;
  return Stream.mapEffect(
    input.batches,
    Effect.fnUntraced(function* (batch) {
      const { replaceColumns } = yield* Effect.promise(
        () => import("../batches/replace-columns.js"),
      );
      const picked = indices.map((i) => defined(input.fields[i]));
      const columns = yield* attempt(() => decodeColumns(batch.selectAt([...indices]), picked));
      for (const [position, index] of indices.entries()) {
        yield* refineColumn(
          defined(columns[position]),
          defined(fields[index]),
          input.origins[index],
        );
      }
      const firstRow = rows;
      rows += batch.numRows;
      return yield* attempt(() => replaceColumns(batch, fields, indices, columns, firstRow));
    }),
  ).pipe(Stream.flattenIterable);
}

/** Replaces each value with what the refinement makes of it, or fails at the first bad one. */
function refineColumn(
  values: unknown[],
  { name, refine }: DeclaredField,
  origin: Violation["origin"],
): Effect.Effect<void, TypedsetError> {
  if (refine === undefined) return Effect.void;
  for (const [i, value] of values.entries()) {
    if (value === null) continue;
    const verdict = refine(value);
    if (!verdict.ok) {
      const expected = `a value that passes its schema (${verdict.why})`;
      return refuse(
        { column: name, expected, origin },
        typeof value === "string" ? value : show(value),
      );
    }
    values[i] = verdict.value;
  }
  return Effect.void;
}
