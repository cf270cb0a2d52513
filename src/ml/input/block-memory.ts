import { shared } from "../../engine/workers/kernel.js";
import type { WorkerPool } from "../../engine/workers/worker-pool.js";
import { type Block, BLOCK_ROWS } from "../numerics/block.js";

/*
 * Shared memory puts no pressure on a collector, and every thread that has seen it must collect it.
 * So the blocks of one fit after another would pile up, if each had new memory.
 */

/** Long enough for a search to evaluate one model and start on the next. */
export const KEPT_MILLIS = 60_000;

/** The values of whole dense blocks, all of one length, that a session's fits are done with. */
const spares = new WeakMap<WorkerPool, Float64Array[]>();

/** Lets go of the spare blocks that a fit of this width cannot use, since its budget leaves them out. */
export function dropOtherWidths(workers: WorkerPool, width: number): void {
  if (spares.get(workers)?.[0]?.length !== BLOCK_ROWS * width) spares.delete(workers);
}

/** Memory for a dense block's values, all of which must be written. */
export function denseValues(workers: WorkerPool, length: number): Float64Array {
  const spare = spares.get(workers);
  return (spare?.[0]?.length === length ? spare.pop() : undefined) ?? shared(Float64Array, length);
}

/** Leaves blocks that no thread will read again to the session's next fit, if that comes soon. */
export function releaseBlocks(workers: WorkerPool, blocks: readonly Block[]): void {
  const freed = blocks
    .filter(({ rows, sparse }) => rows === BLOCK_ROWS && sparse === undefined)
    .map(({ values }) => values);
  const alike = spares.get(workers)?.filter(({ length }) => length === freed[0]?.length) ?? [];
  const kept = [...alike, ...freed];
  spares.set(workers, kept);
  if (kept.length > 0) emptyLater(new WeakRef(kept));
}

/** The timer keeps neither the blocks nor the process alive. */
function emptyLater(kept: WeakRef<Float64Array[]>): void {
  setTimeout(() => kept.deref()?.splice(0), KEPT_MILLIS).unref();
}
