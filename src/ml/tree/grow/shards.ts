import { workspaceBytesPerRow } from "./workspace.js";
import { type Growth, histogramLength } from "./growth.js";
import { shares, type Span } from "./shares.js";

/* Nothing here depends on the number of threads, and so no sum does. */

/** A shard of so many rows stays in the processor's cache while a level is grown from it. */
const [LEAST_SHARD_ROWS, MOST_SHARDS] = [16_384, 256];

/** The histograms of a level are held, sent and added up together, so they must be few or short. */
const MOST_SUMS = 2 ** 19;

/** WebAssembly reaches 4 GiB, which a workspace shares between its rows and its histograms. */
export const [MOST_ROWS_BYTES, MOST_HISTOGRAMS_BYTES] = [2 ** 30, 2.5 * 2 ** 30];

function shardCount(growth: Growth): number {
  const { rows } = growth.data;
  const wanted = Math.min(
    MOST_SHARDS,
    rows / LEAST_SHARD_ROWS,
    MOST_SUMS / histogramLength(growth),
  );
  return Math.max(
    Math.floor(wanted),
    Math.ceil((rows * workspaceBytesPerRow(growth)) / MOST_ROWS_BYTES),
  );
}

/** Whether the rows are more than one shard. */
export const isSharded = (growth: Growth): boolean => shardCount(growth) > 1;

/** The spans of the table's rows that go into a workspace one at a time. */
export const shardsOf = (growth: Growth): Span[] => shares(growth.data.rows, shardCount(growth));

export const longestOf = (spans: readonly Span[]): number =>
  spans.reduce((most, { from, to }) => Math.max(most, to - from), 0);

/**
 * Spans of shards, each of which one thread sums up. Their number is a power of 2. More would keep
 * more threads busy, but each has histograms of its own.
 */
export function groupsOf(growth: Growth): Span[] {
  const shards = shardCount(growth);
  return shares(shards, 2 ** Math.floor(Math.log2(shards) / 2 + 1));
}

/** The most nodes of a level that are divided together. */
export function mostForks(growth: Growth): number {
  const shards = shardCount(growth);
  return Math.max(shards, Math.floor(Math.min(4 * shards, MOST_SUMS / histogramLength(growth))));
}

/** Where a node's rows start and end in each shard's span of the sample, counted from its start. */
export interface Places {
  readonly starts: Int32Array;
  readonly ends: Int32Array;
}

export const spanIn = ({ starts, ends }: Places, shard: number): Span => ({
  from: starts[shard] ?? 0,
  to: ends[shard] ?? 0,
});
