import type { Workspace } from "./workspace.js";
import type { BinnedRows } from "./bins.js";
import type { Split } from "./growth.js";
import type { Span } from "./shares.js";

/**
 * Moves the rows that go left to the front of a span of the workspace's `order`, keeping each side
 * ascending, and gives both sides.
 */
export function partition(
  workspace: Workspace,
  { from, to }: Span,
  { feature, goesLeft }: Split,
): [left: Span, right: Span] {
  const { bins, growth, order, origins } = workspace;
  const { sparse } = growth.data;
  if (sparse !== undefined) {
    for (let i = from; i < to; i++) {
      const row = order[i] ?? 0;
      bins[row] = sparseBin(growth.data, sparse, origins[row] ?? 0, feature) ?? 0;
    }
  }
  workspace.goesLeft.set(goesLeft);
  const lefts = workspace.wasm.partition(
    workspace.at(from),
    workspace.at(to),
    bins.byteOffset + (sparse === undefined ? feature * bins.BYTES_PER_ELEMENT : 0),
    workspace.rowBytes,
    bins.BYTES_PER_ELEMENT,
    workspace.goesLeft.byteOffset,
    workspace.spare.byteOffset,
  );
  return [
    { from, to: from + lefts },
    { from: from + lefts, to },
  ];
}

function sparseBin(
  { bins, zeroBins }: BinnedRows,
  { starts, indices }: NonNullable<BinnedRows["sparse"]>,
  row: number,
  feature: number,
): number | undefined {
  let low = starts[row] ?? 0;
  let high = starts[row + 1] ?? 0;
  while (low < high) {
    const middle = (low + high) >>> 1;
    const index = indices[middle] ?? 0;
    if (index === feature) return bins[middle];
    if (index < feature) low = middle + 1;
    else high = middle;
  }
  return zeroBins[feature];
}
