import { compiled, type Functions } from "../../../engine/wasm/built/trees.js";
import { scratch } from "../../../engine/wasm/scratch.js";
import { type Bins, binsType } from "./bins.js";
import { copyInto, copyShard } from "./copy-shard.js";
import { type Growth, histogramLength, type Sample } from "./growth.js";
import type { Span } from "./shares.js";

/** So many rows at a time are added to a histogram. */
export const TILE_ROWS = 256;

/** As assembly/trees/histogram.ts lays them out. */
const [ENTRY_BYTES, FEATURE_BYTES] = [32, 8];

const CACHE_LINE_BYTES = 64;

/** Enough for the entries, the sums, and the gaps between arrays. */
const FIXED_BYTES = 2 ** 14;

/** The bytes of a row's bins. A sparse row has only the one that a split is about to test. */
const rowBytesOf = ({ data: { bins, sparse, width } }: Growth): number =>
  bins.BYTES_PER_ELEMENT * (sparse === undefined ? width : 1);

/** The most that a row takes in a workspace: its bins, three doubles, three indices and a draw. */
export const workspaceBytesPerRow = (growth: Growth): number => rowBytesOf(growth) + 37;

/**
 * A copy of some rows in the thread's own memory, where WebAssembly can reach them and the cache
 * can hold them. It numbers them from 0. A thread's next workspace takes the place of its last.
 */
export class Workspace {
  readonly wasm: Functions;
  readonly rowBytes: number;
  readonly bins: Bins;
  readonly targets: Float64Array;
  readonly weights: Float64Array | undefined;
  readonly draws: Uint8Array | undefined;
  readonly margins: Float64Array;
  /** Each node has a span of these rows, which it keeps ascending. */
  readonly order: Int32Array;
  /** Each row's index in the table, if the rows are sparse: their bins are read where they are. */
  readonly origins: Int32Array;
  /** They hold anything until they are cleared. */
  readonly histograms: readonly Float64Array[];

  /* Room for what a function of WebAssembly is told, or needs for a while. */
  readonly entries: Uint8Array;
  readonly features: Uint32Array;
  readonly goesLeft: Uint8Array;
  readonly spare: Int32Array;
  readonly sums: Float64Array;

  constructor(
    readonly growth: Growth,
    rows: number,
    histograms: number,
  ) {
    const { bootstrap, data, stride } = growth;
    const isDense = data.sparse === undefined;
    const featureBytes = isDense ? data.width * FEATURE_BYTES : 0;
    this.rowBytes = rowBytesOf(growth);
    const { buffer, functions } = scratch(
      compiled,
      rows * workspaceBytesPerRow(growth) +
        histograms * (8 * histogramLength(growth) + CACHE_LINE_BYTES) +
        featureBytes +
        data.ceilings.length +
        FIXED_BYTES,
    );
    this.wasm = functions;
    let used = 0;
    function take<A extends ArrayBufferView>(
      kind: new (buffer: SharedArrayBuffer, start: number, length: number) => A,
      length: number,
    ): A {
      const array = new kind(buffer, used, length);
      used += Math.ceil(array.byteLength / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
      return array;
    }
    // It comes first, since the address 0 means that rows have no weights or draws.
    this.entries = take(Uint8Array, TILE_ROWS * ENTRY_BYTES);
    this.features = take(Uint32Array, featureBytes / 4);
    this.goesLeft = take(Uint8Array, data.ceilings.length);
    this.sums = take(Float64Array, stride);
    this.histograms = Array.from({ length: histograms }, () =>
      take(Float64Array, histogramLength(growth)),
    );
    this.bins = take(binsType(data.bins.BYTES_PER_ELEMENT), isDense ? rows * data.width : rows);
    this.targets = take(Float64Array, rows);
    this.weights = data.weights && take(Float64Array, rows);
    this.draws = bootstrap ? take(Uint8Array, rows) : undefined;
    this.margins = take(Float64Array, rows);
    this.order = take(Int32Array, rows);
    this.spare = take(Int32Array, rows);
    this.origins = take(Int32Array, isDense ? 0 : rows);
  }

  /** The address of a place in `order`. */
  at(place: number): number {
    return this.order.byteOffset + 4 * place;
  }

  /** Copies a shard's rows. */
  load(shard: Span): void {
    const { data, targets } = this.growth;
    const { from, to } = shard;
    copyShard(this.targets, targets, shard);
    copyShard(this.weights, data.weights, shard);
    if (data.sparse === undefined) {
      copyInto(this.bins, 0, data.bins, from * data.width, to * data.width);
    } else {
      for (let row = from; row < to; row++) this.origins[row - from] = row;
    }
  }

  /** Copies what a sample has of a shard. */
  loadSample({ order, draws }: Sample, shard: Span): void {
    copyShard(this.order, order, shard);
    copyShard(this.draws, draws, shard);
  }

  /** Copies the table's rows of these indices, and puts them in order. */
  gather({ draws }: Sample, rows: Int32Array): void {
    const { data, targets } = this.growth;
    const { bins, sparse, weights, width } = data;
    const own = this.bins;
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i] ?? 0;
      this.order[i] = i;
      this.targets[i] = targets[row] ?? 0;
      if (this.weights !== undefined) this.weights[i] = weights?.[row] ?? 0;
      if (this.draws !== undefined) this.draws[i] = draws?.[row] ?? 0;
      if (sparse !== undefined) this.origins[i] = row;
      else for (let j = 0; j < width; j++) own[i * width + j] = bins[row * width + j] ?? 0;
    }
  }
}
