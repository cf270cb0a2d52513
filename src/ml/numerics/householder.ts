import { compiled } from "../../engine/wasm/built/linear.js";
import { scratchDoubles } from "../../engine/wasm/scratch.js";
import { kernel } from "../../engine/workers/kernel.js";

/** Few enough rows for a panel to stay in the processor's cache. It holds them column by column. */
export const PANEL_ROWS = 256;

const BYTES = Float64Array.BYTES_PER_ELEMENT;
const PANEL_SIZE = PANEL_ROWS * BYTES;

/** The factor `R` of the rows that it has absorbed: `RᵀR` is the sum of their outer products. */
export interface Triangle {
  readonly order: number;
  /** Row by row. */
  readonly values: Float64Array;
}

export interface Absorption {
  readonly triangle: Triangle;
  /** Column after column, with room for whole panels. Each row is led by the root of its weight. */
  readonly chunk: Float64Array;
  /** How many of its rows are in use. */
  readonly rows: number;
  /** What to subtract from each row, before it is weighted. */
  readonly origin: Float64Array;
}

export const absorbKernel = kernel(import.meta.url, "absorb", (work: Absorption): void => {
  const { triangle, chunk, rows } = work;
  const { order } = triangle;
  const stride = chunk.length / order;
  const padded = PANEL_ROWS * Math.ceil(rows / PANEL_ROWS);
  const { functions, factor, panel, origin, columns } = scratchDoubles(compiled, {
    factor: order * order,
    panel: order * PANEL_ROWS,
    origin: order,
    columns: order * padded,
  });
  factor.set(triangle.values);
  origin.set(work.origin);
  for (let j = 0; j < order; j++) {
    columns.set(chunk.subarray(j * stride, j * stride + rows), j * padded);
    columns.fill(0, j * padded + rows, (j + 1) * padded);
  }
  for (let first = 0; first < rows; first += PANEL_ROWS) {
    const from = columns.byteOffset + first * BYTES;
    functions.loadPanel(
      panel.byteOffset,
      order,
      PANEL_SIZE,
      from,
      padded * BYTES,
      origin.byteOffset,
    );
    functions.absorbPanel(factor.byteOffset, panel.byteOffset, order, PANEL_SIZE);
  }
  triangle.values.set(factor);
});

/** Absorbs any rows. Leading columns of zeros cost nothing, so a triangle is cheap. */
export function absorbRows(
  { order, values }: Triangle,
  rows: number,
  at: (row: number, column: number) => number,
): void {
  const lengths = { factor: order * order, panel: order * PANEL_ROWS };
  const { functions, factor, panel } = scratchDoubles(compiled, lengths);
  factor.set(values);
  for (let first = 0; first < rows; first += PANEL_ROWS) {
    panel.fill(0);
    for (let i = 0; i < Math.min(PANEL_ROWS, rows - first); i++) {
      for (let j = 0; j < order; j++) panel[j * PANEL_ROWS + i] = at(first + i, j);
    }
    functions.absorbPanel(factor.byteOffset, panel.byteOffset, order, PANEL_SIZE);
  }
  values.set(factor);
}
