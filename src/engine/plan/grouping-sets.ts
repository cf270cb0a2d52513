import { AnalysisError } from "../errors/errors.js";
import type { GroupingSets } from "./relation.js";

const MOST_CUBE_KEYS = 12;

const upTo = (length: number): number[] => Array.from({ length }, (_, index) => index);

/** Every prefix of the keys, longest first. */
export const rollupSets = (keys: number): GroupingSets =>
  upTo(keys + 1).map((dropped) => upTo(keys - dropped));

/** Every subset of the keys. */
export function cubeSets(keys: number): GroupingSets {
  if (keys > MOST_CUBE_KEYS) {
    throw new AnalysisError({
      message: `A cube takes at most ${MOST_CUBE_KEYS} keys, but has ${keys}.`,
    });
  }
  return upTo(2 ** keys).map((dropped) => upTo(keys).filter((key) => ((dropped >> key) & 1) === 0));
}
