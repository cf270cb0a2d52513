import { kernel, shared } from "../../engine/workers/kernel.js";
import { randomFor } from "../numerics/random.js";
import { indexOfId } from "./factor-math.js";

/* From rows of ratings to what the solver reads. */

/** Gives the distinct ids in ascending order, and replaces each id by its index among them. */
export const numberKernel = kernel(import.meta.url, "number", (column: Int32Array): Int32Array => {
  let least = column[0] ?? 0;
  let most = least;
  for (let row = 1; row < column.length; row++) {
    least = Math.min(least, column[row] ?? 0);
    most = Math.max(most, column[row] ?? 0);
  }
  const span = most - least + 1;
  return span <= 2 * column.length ? numberByTable(column, least, span) : numberBySorting(column);
});

/** For ids that lie close together. */
function numberByTable(column: Int32Array, least: number, span: number): Int32Array {
  const { length } = column;
  const indices = new Int32Array(span);
  for (let row = 0; row < length; row++) indices[(column[row] ?? 0) - least] = 1;
  const ids = new Int32Array(Math.min(span, length));
  let count = 0;
  for (let at = 0; at < span; at++) {
    if (indices[at] === 0) continue;
    indices[at] = count;
    ids[count++] = least + at;
  }
  for (let row = 0; row < length; row++) column[row] = indices[(column[row] ?? 0) - least] ?? 0;
  return ids.slice(0, count);
}

function numberBySorting(column: Int32Array): Int32Array {
  const sorted = Int32Array.from(column).sort();
  let count = 0;
  for (const id of sorted) if (count === 0 || id !== sorted[count - 1]) sorted[count++] = id;
  const ids = sorted.slice(0, count);
  for (let row = 0; row < column.length; row++) column[row] = indexOfId(ids, column[row] ?? 0);
  return ids;
}

/** The ratings of each user, or of each item: those from `starts[i]` up to `starts[i + 1]`. */
export interface Grouped {
  readonly starts: Int32Array;
  /** For each rating, the index of the other side's item or user. */
  readonly partners: Int32Array;
  readonly ratings: Float32Array;
  /** The factors of each in turn. */
  readonly factors: Float32Array;
}

export interface Grouping {
  readonly ids: Int32Array;
  /** For each row, the index of its id on this side, and on the other. */
  readonly owners: Int32Array;
  readonly partners: Int32Array;
  readonly ratings: Float32Array;
  readonly rank: number;
  readonly seed: number;
  readonly side: number;
}

function group({ ids, owners, partners, ratings, rank, seed, side }: Grouping): Grouped {
  const starts = shared(Int32Array, ids.length + 1);
  const rows = owners.length;
  for (let row = 0; row < rows; row++) {
    const after = (owners[row] ?? 0) + 1;
    starts[after] = (starts[after] ?? 0) + 1;
  }
  for (let i = 0; i < ids.length; i++) starts[i + 1] = (starts[i + 1] ?? 0) + (starts[i] ?? 0);
  const grouped = {
    starts,
    partners: shared(Int32Array, owners.length),
    ratings: shared(Float32Array, owners.length),
    factors: shared(Float32Array, ids.length * rank),
  };
  const next = starts.slice();
  for (let row = 0; row < rows; row++) {
    const owner = owners[row] ?? 0;
    const at = next[owner] ?? 0;
    next[owner] = at + 1;
    grouped.partners[at] = partners[row] ?? 0;
    grouped.ratings[at] = ratings[row] ?? 0;
  }
  ids.forEach((id, i) => grouped.factors.set(direction(rank, randomFor(seed, side, id)), i * rank));
  return grouped;
}

export const groupKernel = kernel(import.meta.url, "group", group);

/**
 * Factors of length 1 to start from, in a random direction as MLlib's are. One at least is
 * positive, since a nonnegative fit of a low rank would often end with nothing but zeros.
 */
function direction(rank: number, random: () => number): Float64Array {
  const normal = (): number =>
    Math.sqrt(2 ** -32 - 2 * Math.log1p(-random())) * Math.cos(2 * Math.PI * random());
  const factors = new Float64Array(rank).map(normal);
  const length = Math.sqrt(factors.reduce((sum, factor) => sum + factor * factor, 0));
  const sign = factors.some((factor) => factor > 0) ? 1 : -1;
  return factors.map((factor) => (sign * factor) / length);
}
