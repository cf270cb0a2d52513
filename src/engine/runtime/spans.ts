import * as Effect from "effect/Effect";
import { TracerEnabled } from "effect/References";

/** What a span may tell: names, formats and counts, and never a path, a URL or a row's value. */
export type SpanAttributes = Readonly<Record<`typedset.${string}`, string | number>>;

/** Runs some work in the span `typedset.<name>`. */
export const traced = <A, E, R>(
  name: string,
  work: Effect.Effect<A, E, R>,
  attributes: SpanAttributes = {},
): Effect.Effect<A, E, R> =>
  Effect.withFiber((fiber) => {
    if (!fiber.getRef(TracerEnabled)) return work;
    // A span keeps its result, and a cache keeps the span that filled it. So the result goes round.
    let result: A;
    const span = Effect.withSpan(
      Effect.map(work, (value) => void (result = value)),
      `typedset.${name}`,
      { attributes, captureStackTrace: false },
    );
    return Effect.map(span, () => result);
  });

/** Tells the current span how many rows its work has given or counted. */
export const noteRows = (rows: number): Effect.Effect<void> =>
  Effect.withFiber((fiber) =>
    fiber.getRef(TracerEnabled) ? Effect.annotateCurrentSpan("typedset.rows", rows) : Effect.void,
  );
