/**
 * The seam between the typed layer and the engine. A typed column, name or callback is the
 * engine's untyped one at run time, so it crosses with no check but those of its signature.
 */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- a cast by design
export const erased = <Target = never>(value: unknown): Target => value as Target;
