import { kernel } from "../../engine/workers/kernel.js";
import type { Block } from "./block.js";

/** What a row's scores cost, given its label. A squared error is of `(label - offset) / scale`. */
export type Loss =
  | { readonly kind: "logistic" }
  | { readonly kind: "softmax"; readonly classes: number }
  | { readonly kind: "squared"; readonly offset: number; readonly scale: number };

/** How many scores a row has. */
export const outputsOf = (loss: Loss): number => (loss.kind === "softmax" ? loss.classes : 1);

export interface LossPass {
  readonly loss: Loss;
  readonly blocks: readonly Block[];
  /** For each feature, its coefficient in each score. The intercepts come last. */
  readonly coefficients: Float64Array;
  /** It is filled with the gradient of the result, in the layout of `coefficients`. */
  readonly gradient: Float64Array;
}

/** The weighted sum of some rows' losses. */
export const lossKernel = kernel(import.meta.url, "linearLoss", (pass: LossPass): number => {
  pass.gradient.fill(0);
  const add = pass.loss.kind === "softmax" ? addSoftmax : addOneScore;
  return pass.blocks.reduce((total, block) => total + add(block, pass), 0);
});

function addOneScore(block: Block, { loss, coefficients, gradient }: LossPass): number {
  const { rows, width, values, labels, weights } = block;
  const [starts, indices] = [block.sparse?.starts, block.sparse?.indices];
  const squared = loss.kind === "squared" ? loss : undefined;
  const intercept = coefficients[width] ?? 0;
  let total = 0;
  let totalSlope = 0;
  for (let row = 0; row < rows; row++) {
    const weight = weights === undefined ? 1 : (weights[row] ?? 0);
    if (weight === 0) continue;
    const from = starts === undefined ? row * width : (starts[row] ?? 0);
    const to = starts === undefined ? from + width : (starts[row + 1] ?? 0);
    let score = intercept;
    if (indices === undefined) {
      for (let j = 0; j < width; j++)
        score += (values[j * rows + row] ?? 0) * (coefficients[j] ?? 0);
    } else {
      for (let i = from; i < to; i++) {
        score += (values[i] ?? 0) * (coefficients[indices[i] ?? 0] ?? 0);
      }
    }

    const label = labels[row] ?? 0;
    let slope: number;
    if (squared === undefined) {
      // The log-odds against the true class, in a form that cannot overflow.
      const sign = 1 - 2 * label;
      const against = sign * score;
      const odds = Math.exp(-Math.abs(against));
      total += weight * (Math.max(against, 0) + Math.log1p(odds));
      slope = (weight * sign * (against > 0 ? 1 : odds)) / (1 + odds);
    } else {
      const error = score - (label - squared.offset) / squared.scale;
      total += (weight * error * error) / 2;
      slope = weight * error;
    }

    totalSlope += slope;
    if (indices === undefined) {
      for (let j = 0; j < width; j++) {
        gradient[j] = (gradient[j] ?? 0) + slope * (values[j * rows + row] ?? 0);
      }
    } else {
      for (let i = from; i < to; i++) {
        const j = indices[i] ?? 0;
        gradient[j] = (gradient[j] ?? 0) + slope * (values[i] ?? 0);
      }
    }
  }
  gradient[width] = (gradient[width] ?? 0) + totalSlope;
  return total;
}

function addSoftmax(block: Block, { loss, coefficients, gradient }: LossPass): number {
  const { rows, width, values, labels, weights } = block;
  const [starts, indices] = [block.sparse?.starts, block.sparse?.indices];
  const classes = outputsOf(loss);
  const last = width * classes;
  const scores = new Float64Array(classes);
  let total = 0;
  for (let row = 0; row < rows; row++) {
    const weight = weights === undefined ? 1 : (weights[row] ?? 0);
    if (weight === 0) continue;
    const from = starts === undefined ? row * width : (starts[row] ?? 0);
    const to = starts === undefined ? from + width : (starts[row + 1] ?? 0);
    for (let k = 0; k < classes; k++) {
      let score = coefficients[last + k] ?? 0;
      for (let i = from; i < to; i++) {
        const j = indices === undefined ? i - from : (indices[i] ?? 0);
        score += (values[indices ? i : j * rows + row] ?? 0) * (coefficients[j * classes + k] ?? 0);
      }
      scores[k] = score;
    }
    total += weight * toSlopes(scores, labels[row] ?? 0);
    for (let k = 0; k < classes; k++) {
      const slope = weight * (scores[k] ?? 0);
      gradient[last + k] = (gradient[last + k] ?? 0) + slope;
      for (let i = from; i < to; i++) {
        const at = (indices === undefined ? i - from : (indices[i] ?? 0)) * classes + k;
        gradient[at] =
          (gradient[at] ?? 0) + slope * (values[indices ? i : (i - from) * rows + row] ?? 0);
      }
    }
  }
  return total;
}

/** Gives the loss of one row, and replaces each score with the loss's slope along it. */
function toSlopes(scores: Float64Array, label: number): number {
  let greatest = -Infinity;
  for (let k = 0; k < scores.length; k++) greatest = Math.max(greatest, scores[k] ?? 0);
  const shortfall = greatest - (scores[label] ?? 0);
  let sum = 0;
  for (let k = 0; k < scores.length; k++) sum += scores[k] = Math.exp((scores[k] ?? 0) - greatest);
  for (let k = 0; k < scores.length; k++) scores[k] = (scores[k] ?? 0) / sum - Number(k === label);
  return shortfall + Math.log(sum);
}
