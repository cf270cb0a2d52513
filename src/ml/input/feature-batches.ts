import type { Data, RecordBatch } from "apache-arrow";
import { defined } from "../../engine/errors/defined.js";
import type { Features } from "../numerics/features.js";

/** The values of a column of doubles that has no nulls, in place. */
export const doublesAt = (batch: RecordBatch, column: number): Float64Array =>
  (defined(batch.data.children[column]).values as Float64Array).subarray(0, batch.numRows);

/** Features that arrive as the first `width` columns of a batch. */
export function scalarFeatures(batch: RecordBatch, width: number): Features {
  const columns = Array.from({ length: width }, (_, j) => doublesAt(batch, j));
  return {
    rows: batch.numRows,
    width,
    columns,
    forEach(from, to, visit) {
      columns.forEach((values, j) => {
        for (let row = from; row < to; row++) visit(row, j, values[row] ?? 0);
      });
    },
  };
}

/** Features that arrive as vectors, whose widths are yet to be compared. */
export interface VectorFeatures extends Features {
  /** The first width in the batch that differs from `width`, which is that of its first row. */
  readonly otherWidth: number | undefined;
}

const DENSE = 1;

/** Features that arrive as the first column of a batch, laid out as `vectorLayout`. */
export function vectorFeatures(batch: RecordBatch): VectorFeatures {
  const child = (data: Data, index: number): Data => defined(data.children[index]);
  const vectors = child(batch.data, 0);
  const kinds = child(vectors, 0).values as Int8Array;
  const sizes = child(vectors, 1).values as Int32Array;
  const indexStarts = child(vectors, 2).valueOffsets as Int32Array;
  const indices = child(child(vectors, 2), 0).values as Int32Array;
  const starts = child(vectors, 3).valueOffsets as Int32Array;
  const values = child(child(vectors, 3), 0).values as Float64Array;

  const storedAt = (row: number): number => (starts[row + 1] ?? 0) - (starts[row] ?? 0);
  const widthAt = (row: number): number =>
    kinds[row] === DENSE ? storedAt(row) : (sizes[row] ?? 0);
  const width = widthAt(0);
  let even = 1;
  while (even < batch.numRows && widthAt(even) === width) even++;

  return {
    rows: batch.numRows,
    width,
    otherWidth: even < batch.numRows ? widthAt(even) : undefined,
    forEach(from, to, visit) {
      for (let row = from; row < to; row++) {
        const start = starts[row] ?? 0;
        const indexStart = indexStarts[row] ?? 0;
        const isDense = kinds[row] === DENSE;
        for (let i = 0, stored = storedAt(row); i < stored; i++) {
          visit(row, isDense ? i : (indices[indexStart + i] ?? 0), values[start + i] ?? 0);
        }
      }
    },
  };
}
