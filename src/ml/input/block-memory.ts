import { shared } from "../../engine/workers/kernel.js";
import type { WorkerPool } from "../../engine/workers/worker-pool.js";
import { type Block, BLOCK_ROWS } from "../numerics/block.js";

/*
 * Shared memory puts no pressure on a collector, and every thread that has seen it must collect it.
 * So the blocks of one fit after another would pile up, if each had new memory.
 */

/** The values of whole dense blocks, all of one length, that a session's fits are done with. */
const spares = new WeakMap<WorkerPool, Float64Array[]>();

/** Memory for a dense block's values, all of which must be written. */
export function denseValues(workers: WorkerPool, length: number): Float64Array {
  const spare = spares.get(workers);
  return (spare?.[0]?.length === length ? spare.pop() : undefined) ?? shared(Float64Array, length);
}

/** Leaves blocks that nothing will read again to the session's next fit. */
export function releaseBlocks(workers: WorkerPool, blocks: readonly Block[]): void {
  const freed = blocks
    .filter(({ rows, sparse }) => rows === BLOCK_ROWS && sparse === undefined)
    .map(({ values }) => values);
  const alike = spares.get(workers)?.filter(({ length }) => length === freed[0]?.length) ?? [];
  spares.set(workers, [...alike, ...freed]);
}
