import type { Ensemble } from "../../engine/functions/ml/trees/ensemble.js";
import type { Vector } from "../../engine/types/vector.js";

/** Each split's feature and its two links lie side by side. */
const STRIDE = 3;

function sparseElement(indices: Int32Array, values: Float64Array, index: number): number {
  for (let low = 0, high = indices.length; low < high;) {
    const middle = (low + high) >>> 1;
    const found = indices[middle] ?? 0;
    if (found === index) return values[middle] ?? 0;
    if (found < index) low = middle + 1;
    else high = middle;
  }
  return 0;
}

/** What `tree_sums` and `tree_sum` do in an engine, as functions of one vector. */
export interface LeafSummer {
  readonly sums: (features: Vector) => Float64Array;
  /** For trees of one output. */
  readonly sum: (features: Vector) => number;
}

export function leafSummer(ensemble: Ensemble): LeafSummer {
  const { roots } = ensemble;
  const links = new Int32Array(ensemble.feature.length * STRIDE);
  [ensemble.feature, ensemble.pass, ensemble.fail].forEach((column, offset) => {
    column.forEach((value, split) => (links[split * STRIDE + offset] = value));
  });
  const thresholds = Float64Array.from(ensemble.threshold, (threshold) => threshold ?? NaN);
  const sets = ensemble.categories.map((listed) => (listed.length > 0 ? new Set(listed) : null));
  const width = ensemble.outputs.length;
  const leaves = new Float64Array((ensemble.outputs[0]?.length ?? 0) * width);
  ensemble.outputs.forEach((output, k) => {
    output.forEach((value, leaf) => (leaves[leaf * width + k] = value));
  });

  const leafOf = (features: Vector, root: number): number => {
    const { values } = features;
    const indices = features.kind === "sparse" ? features.indices : undefined;
    let link = root;
    while (link >= 0) {
      const feature = links[link * STRIDE] ?? 0;
      const value = indices ? sparseElement(indices, values, feature) : (values[feature] ?? 0);
      const threshold = thresholds[link] ?? 0;
      const passes = Number.isNaN(threshold) ? sets[link]?.has(value) === true : value <= threshold;
      link = links[link * STRIDE + 2 - Number(passes)] ?? -1;
    }
    return ~link;
  };

  return {
    sums(features) {
      const sums = new Float64Array(width);
      for (const root of roots) {
        const start = leafOf(features, root) * width;
        for (let k = 0; k < width; k++) sums[k] = (sums[k] ?? 0) + (leaves[start + k] ?? 0);
      }
      return sums;
    },
    sum(features) {
      let sum = 0;
      for (const root of roots) sum += leaves[leafOf(features, root)] ?? 0;
      return sum;
    },
  };
}
