import type { Field } from "../../types/data-type.js";
import { shared } from "../../workers/kernel.js";
import type { CsvBody } from "./csv-rows.js";
import type { Stretch, StretchNotes } from "./survey-stretch.js";
import { readBytes, sizeOf } from "../file-bytes.js";
import { LF } from "../line-ends.js";
import type { LocalFile } from "../local-file.js";

/** Several, so that a thread that starts late or is held up does less. */
const STRETCHES_PER_THREAD = 8;
const MOST_SOUGHT_BYTES = 2 ** 14;

/** Threads that can share the survey of a file. */
export interface Surveyors {
  readonly count: number;
  /** In a smaller file they would save less time than they take to start. */
  readonly leastBytes: number;
  run(stretches: readonly Stretch[], signal: AbortSignal): Promise<(StretchNotes | undefined)[]>;
}

/**
 * Surveys the rows from `start` on in stretches, all at once. A line end inside quotes is no place
 * to cut, but then the stretch before it fails. If any does, this gives `undefined`, and a walk from
 * the top must tell what is there.
 */
export async function surveyStretches(
  file: LocalFile,
  body: CsvBody,
  wanted: readonly Field[] | undefined,
  surveyors: Surveyors,
  signal: AbortSignal,
): Promise<StretchNotes[] | undefined> {
  const { start, end = sizeOf(file), delimiter, escape, normalizes, width } = body;
  if (end - start < surveyors.leastBytes) return undefined;
  const count = surveyors.count * STRETCHES_PER_THREAD;
  const cuts = new Set([start]);
  for (let i = 1; i < count; i++) {
    const near = start + Math.floor(((end - start) * i) / count);
    const feed = readBytes(file, near, Math.min(MOST_SOUGHT_BYTES, end - near)).indexOf(LF);
    if (feed >= 0) cuts.add(near + feed + 1);
  }
  const spelling = { path: file.path, delimiter, escape, normalizes, width, wanted };
  const failed = shared(Int32Array, 1);
  const stretches = [...cuts].map((from, i, all) => ({
    ...spelling,
    failed,
    start: from,
    end: all[i + 1] ?? end,
  }));
  const notes = await surveyors.run(stretches, signal);
  return notes.every((each) => each !== undefined) ? notes : undefined;
}
