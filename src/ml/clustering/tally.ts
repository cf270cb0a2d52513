import { shared } from "../../engine/workers/kernel.js";
import type { Block } from "../numerics/block.js";
import type { Found, Tile } from "./center-search.js";

/**
 * What some rows add to each cluster, kept up as they come and go. What rounding takes from a sum
 * is kept beside it, so a large row that leaves does not take the others' digits with it.
 */
export interface Tally {
  /** Pairs of a sum and its error. A cluster has one for each feature, then one for its weight. */
  readonly sums: Float64Array;
  /** How many of each cluster's rows have weight. */
  readonly members: Float64Array;
}

export const emptyTally = (k: number, width: number): Tally => ({
  sums: shared(Float64Array, 2 * k * (width + 1)),
  members: shared(Float64Array, k),
});

function add(sums: Float64Array, pair: number, term: number): void {
  const before = sums[2 * pair] ?? 0;
  const after = before + term;
  const taken = after - before;
  sums[2 * pair] = after;
  sums[2 * pair + 1] = (sums[2 * pair + 1] ?? 0) + (before - (after - taken) + (term - taken));
}

/** Rows of one search on their way into and out of clusters. */
export class Transfers {
  /** For each, its place in the search, its cluster's first pair, and its signed weight. */
  readonly #terms: Float64Array;
  #length = 0;

  constructor(
    private readonly tally: Tally,
    private readonly block: Block,
    private readonly found: Pick<Found, "rows" | "tile">,
  ) {
    this.#terms = found.tile?.terms ?? new Float64Array(6 * found.rows.length);
  }

  /** Puts the row at a place into a cluster, or with a sign of -1 takes it out: once each, at most. */
  note(place: number, cluster: number, sign: 1 | -1): void {
    const { weights, width } = this.block;
    const { sums, members } = this.tally;
    const share = weights === undefined ? sign : sign * (weights[this.found.rows[place] ?? 0] ?? 0);
    if (share === 0) return;
    const start = cluster * (width + 1);
    members[cluster] = (members[cluster] ?? 0) + sign;
    add(sums, start + width, share);
    this.#terms[this.#length++] = place;
    this.#terms[this.#length++] = start;
    this.#terms[this.#length++] = share;
  }

  /** Brings the tally up to date, once all have been noted. */
  settle(): void {
    if (this.#length === 0) return;
    if (this.found.tile !== undefined) this.#addDense(this.found.tile);
    else if (this.block.sparse !== undefined) this.#addSparse(this.block.sparse);
  }

  #addDense({ functions, features, strideBytes, sums, terms }: Tile): void {
    const [to, from, count] = [sums.byteOffset, features.byteOffset, this.#length / 3];
    sums.set(this.tally.sums);
    functions.addTerms(to, from, this.block.width, strideBytes, terms.byteOffset, count);
    this.tally.sums.set(sums);
  }

  #addSparse({ starts, indices }: NonNullable<Block["sparse"]>): void {
    const terms = this.#terms;
    for (let i = 0; i < this.#length; i += 3) {
      const row = this.found.rows[terms[i] ?? 0] ?? 0;
      const start = terms[i + 1] ?? 0;
      const share = terms[i + 2] ?? 0;
      for (let at = starts[row] ?? 0, end = starts[row + 1] ?? 0; at < end; at++) {
        add(this.tally.sums, start + (indices[at] ?? 0), share * (this.block.values[at] ?? 0));
      }
    }
  }
}

/** Writes the weighted mean of a cluster's rows. It gives false if none has weight. */
export function meanOf(tallies: readonly Tally[], index: number, mean: Float64Array): boolean {
  const width = mean.length;
  const start = index * (width + 1);
  let weight = 0;
  mean.fill(0);
  for (const { sums, members } of tallies) {
    if (members[index] === 0) continue;
    for (let j = 0; j < width; j++) mean[j] = (mean[j] ?? 0) + totalAt(sums, start + j);
    weight += totalAt(sums, start + width);
  }
  if (!(weight > 0)) return false;
  for (let j = 0; j < width; j++) mean[j] = (mean[j] ?? 0) / weight;
  return true;
}

const totalAt = (sums: Float64Array, pair: number): number =>
  (sums[2 * pair] ?? 0) + (sums[2 * pair + 1] ?? 0);
