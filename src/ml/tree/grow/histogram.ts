import { type Workspace, TILE_ROWS } from "./workspace.js";
import type { BinnedRows } from "./bins.js";
import type { Growth } from "./growth.js";
import type { Span } from "./shares.js";

/**
 * Sums up the rows of each bin of some features, a span of the workspace's rows at a time. The
 * slots of other features may hold anything.
 */
export class Census {
  /** `histogram` is one of the workspace's. */
  constructor(
    private readonly workspace: Workspace,
    private readonly features: Int32Array,
    private readonly histogram: Float64Array,
  ) {
    const { data, stride } = workspace.growth;
    if (features.length === data.splittable.length) histogram.fill(0);
    else {
      for (const feature of features) {
        const start = (data.offsets[feature] ?? 0) * stride;
        const end = start + (data.sizes[feature] ?? 0) * stride;
        for (let at = start; at < end; at++) histogram[at] = 0;
      }
    }
  }

  add(span: Span): this {
    const { sparse } = this.workspace.growth.data;
    if (sparse === undefined) addDense(this.workspace, span, this.features, this.histogram);
    else addSparse(this.workspace, span, this.histogram, sparse);
    return this;
  }

  /** Gives the histogram. `sums` are those of all the rows that were added. */
  finish(sums: Float64Array): Float64Array {
    const { growth } = this.workspace;
    if (growth.data.sparse !== undefined) addZeros(growth, this.features, sums, this.histogram);
    return this.histogram;
  }
}

/** Makes a parent's histogram that of one child, by taking out that of the other. */
export function subtract(parent: Float64Array, child: Float64Array): Float64Array {
  for (let at = 0; at < parent.length; at++) parent[at] = (parent[at] ?? 0) - (child[at] ?? 0);
  return parent;
}

function addDense(
  workspace: Workspace,
  span: Span,
  features: Int32Array,
  histogram: Float64Array,
): void {
  const { bins, growth, rowBytes, wasm } = workspace;
  const binBytes = bins.BYTES_PER_ELEMENT;
  const slotBytes = 8 * growth.stride;
  for (let j = 0; j < features.length; j++) {
    const feature = features[j] ?? 0;
    workspace.features[2 * j] = feature * binBytes;
    workspace.features[2 * j + 1] =
      histogram.byteOffset + (growth.data.offsets[feature] ?? 0) * slotBytes;
  }
  const entries = workspace.entries.byteOffset;
  const wanted = workspace.features.byteOffset;
  const targets = workspace.targets.byteOffset;
  const weights = workspace.weights?.byteOffset ?? 0;
  const draws = workspace.draws?.byteOffset ?? 0;
  for (let first = span.from; first < span.to; first += TILE_ROWS) {
    const rows = Math.min(TILE_ROWS, span.to - first);
    const from = workspace.at(first);
    const to = workspace.at(first + rows);
    wasm.enterSums(
      from,
      to,
      bins.byteOffset,
      rowBytes,
      targets,
      weights,
      draws,
      growth.numClasses,
      entries,
    );
    wasm.addEntries(entries, rows, wanted, features.length, binBytes, slotBytes);
    if (weights !== 0) {
      wasm.enterCounts(from, to, draws, slotBytes, entries);
      wasm.addEntries(entries, rows, wanted, features.length, binBytes, slotBytes);
    }
  }
}

/** Adds every stored bin, which is quicker than asking whether its feature is wanted. */
function addSparse(
  { draws, growth, order, origins, targets, weights }: Workspace,
  { from, to }: Span,
  histogram: Float64Array,
  { starts, indices }: NonNullable<BinnedRows["sparse"]>,
): void {
  const { data, numClasses, stride } = growth;
  const { bins, offsets } = data;
  for (let i = from; i < to; i++) {
    const row = order[i] ?? 0;
    const origin = origins[row] ?? 0;
    const times = draws === undefined ? 1 : (draws[row] ?? 0);
    const weight = weights === undefined ? times : times * (weights[row] ?? 0);
    const target = targets[row] ?? 0;
    const label = numClasses === 0 ? 0 : target | 0;
    for (let j = starts[origin] ?? 0, end = starts[origin + 1] ?? 0; j < end; j++) {
      const at = ((offsets[indices[j] ?? 0] ?? 0) + (bins[j] ?? 0)) * stride;
      histogram[at + label] = (histogram[at + label] ?? 0) + weight;
      if (numClasses === 0) histogram[at + 1] = (histogram[at + 1] ?? 0) + weight * target;
      if (weights !== undefined) {
        histogram[at + stride - 1] = (histogram[at + stride - 1] ?? 0) + times;
      }
    }
  }
}

/** The rows that store nothing for a feature are all that its bins still lack. */
function addZeros(
  { data: { offsets, sizes, zeroBins }, stride }: Growth,
  features: Int32Array,
  sums: Float64Array,
  histogram: Float64Array,
): void {
  for (const feature of features) {
    const start = (offsets[feature] ?? 0) * stride;
    const end = start + (sizes[feature] ?? 0) * stride;
    const zero = start + (zeroBins[feature] ?? 0) * stride;
    for (let k = 0; k < stride; k++) {
      let rest = sums[k] ?? 0;
      for (let at = start + k; at < end; at += stride) rest -= histogram[at] ?? 0;
      histogram[zero + k] = (histogram[zero + k] ?? 0) + rest;
    }
  }
}
