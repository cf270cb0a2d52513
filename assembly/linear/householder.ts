import { addMultiple, dot } from "./columns";

/* A panel is `order` columns of one `size`, end to end. A triangle is `order` whole rows. */

/** Below this, a sum of squares has lost digits to underflow and cannot define a reflection. */
const NEGLIGIBLE_SQUARES: f64 = 1e-290;

/**
 * Fills a panel from columns that start `stride` apart. The first is copied, and multiplies the
 * others once their `origin` is subtracted.
 */
export function loadPanel(
  panel: usize,
  order: usize,
  size: usize,
  columns: usize,
  stride: usize,
  origin: usize,
): void {
  for (let at: usize = 0; at < size; at += 16) v128.store(panel + at, v128.load(columns + at));
  for (let j: usize = 1; j < order; j++) {
    const shift = v128.load64_splat(origin + j * 8);
    const from = columns + j * stride;
    const to = panel + j * size;
    for (let at: usize = 0; at < size; at += 16) {
      const offset = f64x2.sub(v128.load(from + at), shift);
      v128.store(to + at, f64x2.mul(offset, v128.load(panel + at)));
    }
  }
}

/** Folds a panel's rows into a triangle by reflections, and spoils the panel. */
export function absorbPanel(triangle: usize, panel: usize, order: usize, size: usize): void {
  for (let j: usize = 0; j < order; j++) {
    reflect(triangle + j * (order + 1) * 8, panel + j * size, order - j, size);
  }
}

/** Folds the pivot into the diagonal, and updates what follows each, up to `count` columns in all. */
function reflect(diagonal: usize, pivot: usize, count: usize, size: usize): void {
  const squares = dot(pivot, pivot, size);
  if (squares < NEGLIGIBLE_SQUARES) return;
  const before = load<f64>(diagonal);
  const after = (before > 0 ? -1 : 1) * sqrt<f64>(before * before + squares);
  const head = before - after;
  store<f64>(diagonal, after);
  // A column's update would wait for its own product and two divisions, so those go one ahead.
  let product = count > 1 ? dot(pivot, pivot + size, size) : 0;
  for (let k: usize = 1; k < count; k++) {
    const column = pivot + k * size;
    const top = load<f64>(diagonal + k * 8);
    const step = (top + product / head) / after;
    store<f64>(diagonal + k * 8, top + step * head);
    if (k + 1 < count) product = dot(pivot, column + size, size);
    addMultiple(column, step, pivot, size);
  }
}
