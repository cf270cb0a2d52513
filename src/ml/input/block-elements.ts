import { shared } from "../../engine/workers/kernel.js";
import type { WorkerPool } from "../../engine/workers/worker-pool.js";
import type { Block } from "../numerics/block.js";
import { copyColumns, type ElementVisitor, type Span } from "../numerics/features.js";
import { denseValues } from "./block-memory.js";

export const [VALUE_BYTES, INDEX_BYTES] = [8, 4];

type Elements = Pick<Block, "values" | "sparse">;

/** Where a smaller share of the elements is not zero, the sparse layout is the smaller. */
const BREAK_EVEN = VALUE_BYTES / (VALUE_BYTES + INDEX_BYTES);

/** Of rows that arrive as columns, one in this many is looked at. It is prime, to miss any pattern. */
const SPACING = 17;

/** The elements of a block's rows, in the layout that takes less room. */
export function elementsOf(
  spans: readonly Span[],
  { rows, width }: Pick<Block, "rows" | "width">,
  workers: WorkerPool,
): Elements {
  return shareNotZero(spans) >= BREAK_EVEN
    ? denseElements(spans, rows, denseValues(workers, rows * width))
    : sparseElements(spans, rows);
}

function shareNotZero(spans: readonly Span[]): number {
  let [count, seen, rowsBefore] = [0, 0, 0];
  for (const { features, from, to } of spans) {
    const { columns, width } = features;
    if (columns === undefined) {
      features.forEach(from, to, (_row, _index, value) => (count += Number(value !== 0)));
      seen += (to - from) * width;
    } else {
      // The rows are chosen by their place in the block, so batches do not change the layout.
      const first = from + ((SPACING - (rowsBefore % SPACING)) % SPACING);
      for (let row = first; row < to; row += SPACING, seen += width) {
        for (const values of columns) if (values[row] !== 0) count++;
      }
    }
    rowsBefore += to - from;
  }
  return count / seen;
}

function denseElements(spans: readonly Span[], rows: number, values: Float64Array): Elements {
  let start = 0;
  for (const span of spans) {
    copyColumns(span, values.subarray(start), rows);
    start += span.to - span.from;
  }
  return { values, sparse: undefined };
}

function sparseElements(spans: readonly Span[], rows: number): Elements {
  const starts = shared(Int32Array, rows + 1);
  eachNonZero(spans, (row) => (starts[row + 1] = (starts[row + 1] ?? 0) + 1));
  for (let row = 0; row < rows; row++) {
    starts[row + 1] = (starts[row + 1] ?? 0) + (starts[row] ?? 0);
  }
  const stored = starts[rows] ?? 0;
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
