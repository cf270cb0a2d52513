import { shared } from "../../engine/workers/kernel.js";
import type { Block } from "../numerics/block.js";
import { copyColumns, type ElementVisitor, type Span } from "../numerics/features.js";

export const [VALUE_BYTES, INDEX_BYTES] = [8, 4];

type Elements = Pick<Block, "values" | "sparse">;

/** The elements of a block's rows, in whichever layout is smaller. */
export function elementsOf(
  spans: readonly Span[],
  { rows, width }: Pick<Block, "rows" | "width">,
): Elements {
  const breakEven = (rows * width * VALUE_BYTES) / (VALUE_BYTES + INDEX_BYTES);
  let stored = 0;
  for (const span of spans) {
    stored += countNonZero(span);
    if (stored >= breakEven) return denseElements(spans, rows, width);
  }
  return sparseElements(spans, rows, stored);
}

function countNonZero({ features, from, to }: Span): number {
  let count = 0;
  if (features.columns === undefined) {
    features.forEach(from, to, (_row, _index, value) => (count += Number(value !== 0)));
    return count;
  }
  return features.columns.reduce((sum, values) => sum + nonZeroIn(values, from, to), 0);
}

function nonZeroIn(values: Float64Array, from: number, to: number): number {
  let count = 0;
  for (let i = from; i < to; i++) count += Number(values[i] !== 0);
  return count;
}

function denseElements(spans: readonly Span[], rows: number, width: number): Elements {
  const values = shared(Float64Array, rows * width);
  let start = 0;
  for (const span of spans) {
    copyColumns(span, values.subarray(start), rows);
    start += span.to - span.from;
  }
  return { values, sparse: undefined };
}

function sparseElements(spans: readonly Span[], rows: number, stored: number): Elements {
  const starts = shared(Int32Array, rows + 1);
  eachNonZero(spans, (row) => (starts[row + 1] = (starts[row + 1] ?? 0) + 1));
  for (let row = 0; row < rows; row++) {
    starts[row + 1] = (starts[row + 1] ?? 0) + (starts[row] ?? 0);
  }
  const [values, indices] = [shared(Float64Array, stored), shared(Int32Array, stored)];
  const next = Int32Array.from(starts);
  eachNonZero(spans, (row, index, value) => {
    const at = next[row] ?? 0;
    next[row] = at + 1;
    values[at] = value;
    indices[at] = index;
  });
  return { values, sparse: { starts, indices } };
}

/** Visits each element that is not zero, with its row in the block. */
function eachNonZero(spans: readonly Span[], visit: ElementVisitor): void {
  let start = 0;
  for (const { features, from, to } of spans) {
    const shift = start - from;
    features.forEach(from, to, (row, index, value) => {
      if (value !== 0) visit(row + shift, index, value);
    });
    start += to - from;
  }
}
