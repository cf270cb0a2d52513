import { randomUUID } from "node:crypto";
import * as Effect from "effect/Effect";
import * as Fiber from "effect/Fiber";
import * as Stream from "effect/Stream";
import type { TypedsetError } from "../../errors/errors.js";
import type { Scoped } from "../backend.js";
import type { SparkClient } from "./connect/client.js";
import type { Relation } from "./connect/protocol/relation.js";

/** A server that has gone must not hold up an abort or `stop()` for long. */
const PATIENCE = "10 seconds";

export const uniqueName = (): string => `typedset_${randomUUID().replaceAll("-", "")}`;

/**
 * Lets a short command finish in spite of an abort. Otherwise the server could carry it out after
 * the command that is to undo it.
 */
export const runToEnd = (
  command: Stream.Stream<unknown, TypedsetError>,
): Effect.Effect<void, TypedsetError> =>
  Effect.flatMap(Effect.forkDetach(Stream.runDrain(command)), (fiber) =>
    Effect.onInterrupt(Fiber.join(fiber), () =>
      Effect.andThen(briefly(Fiber.await(fiber)), Fiber.interrupt(fiber)),
    ),
  );

export const briefly = (effect: Effect.Effect<unknown, TypedsetError>): Effect.Effect<void> =>
  Effect.ignore(Effect.timeout(Effect.interruptible(effect), PATIENCE));

/**
 * Names a relation for SQL to read, until the scope closes. The view holds the analyzed plan and
 * not SQL text, so it outlives the views that it reads. Dropping it also frees its cached rows.
 */
export function tempView(client: SparkClient, input: Relation): Scoped<string> {
  const reserve = Effect.acquireRelease(Effect.sync(uniqueName), (viewName) =>
    // If this fails, the session is lost, and the view with it.
    briefly(Stream.runDrain(client.execute({ root: { catalog: { dropTempView: { viewName } } } }))),
  );
  return Effect.tap(reserve, (name) =>
    runToEnd(client.execute({ command: { createDataframeView: { input, name } } })),
  );
}
