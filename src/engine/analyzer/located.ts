import { AnalysisError, UnsupportedError } from "../errors/errors.js";
import { pointAt, type SourcePosition } from "../plan/source-position.js";

const placed = new WeakSet<Error>();

/** Adds a place in SQL text to the error of `resolve`, unless something further in has done so. */
export function located<A>(at: SourcePosition | undefined, resolve: () => A): A {
  if (at === undefined) return resolve();
  try {
    return resolve();
  } catch (error) {
    const Kind = [AnalysisError, UnsupportedError].find((kind) => error instanceof kind);
    if (Kind === undefined || !(error instanceof Kind) || placed.has(error)) throw error;
    const pointing = new Kind({
      errorClass: error.errorClass,
      message: pointAt(error.message, at),
    });
    placed.add(pointing);
    throw pointing;
  }
}
