import { afterEach, beforeEach, expect, it, vi } from "vitest";
import type { WorkerPool } from "../../../src/engine/workers/worker-pool.js";
import { denseValues, KEPT_MILLIS, releaseBlocks } from "../../../src/ml/input/block-memory.js";
import { type Block, BLOCK_ROWS } from "../../../src/ml/numerics/block.js";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const newPool = () => ({}) as WorkerPool;

/** Gives a pool blocks of one feature, whose values are all 7. */
function release(workers: WorkerPool, count: number): void {
  const block = () => ({ rows: BLOCK_ROWS, values: new Float64Array(BLOCK_ROWS).fill(7) }) as Block;
  releaseBlocks(workers, Array.from({ length: count }, block));
}

const isReused = (workers: WorkerPool) => denseValues(workers, BLOCK_ROWS)[0] === 7;

it("hands out each released block once, and only in its own session", () => {
  const [workers, other] = [newPool(), newPool()];
  release(workers, 1);
  release(workers, 1);
  expect([other, workers, workers, workers].map(isReused)).toEqual([false, true, true, false]);
});

it("keeps blocks for a while after the last release, and then lets them go", () => {
  const workers = newPool();
  release(workers, 2);
  vi.advanceTimersByTime(KEPT_MILLIS - 1);
  release(workers, 1);
  vi.advanceTimersByTime(KEPT_MILLIS - 1);
  expect([workers, workers].map(isReused)).toEqual([true, true]);
  vi.advanceTimersByTime(1);
  expect(isReused(workers)).toBe(false);
});
