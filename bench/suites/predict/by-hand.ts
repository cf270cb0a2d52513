// Each model's arithmetic alone, with no check of its input. It gives the columns that `predict` does.
import type { Open } from "../../harness/job.js";
import { fitModels, type Point } from "./models.js";
import { repeated } from "./repeated.js";
import { type Tree, treesOf } from "./saved-trees.js";
import type { Input } from "./suite.js";

const dense = (values: Float64Array): { kind: string; values: Float64Array } => ({
  kind: "dense",
  values,
});

function assemble(point: Point): Float64Array {
  const x = new Float64Array(8);
  x[0] = point.a;
  x[1] = point.b;
  x[2] = point.c;
  x[3] = point.d;
  x[4] = point.e;
  x[5] = point.f;
  x[6] = point.g;
  x[7] = point.h;
  return x;
}

function scale(x: Float64Array, factors: Float64Array): Float64Array {
  const scaled = new Float64Array(8);
  for (let j = 0; j < 8; j++) scaled[j] = (x[j] as number) * (factors[j] as number);
  return scaled;
}

function dot(x: Float64Array, weights: Float64Array): number {
  let sum = 0;
  for (let j = 0; j < 8; j++) sum += (x[j] as number) * (weights[j] as number);
  return sum;
}

function pair(first: number, second: number): Float64Array {
  const values = new Float64Array(2);
  values[0] = first;
  values[1] = second;
  return values;
}

function nearest(x: Float64Array, centers: readonly Float64Array[]): number {
  let best = 0;
  let least = Infinity;
  for (let k = 0; k < centers.length; k++) {
    const center = centers[k] as Float64Array;
    let sum = 0;
    for (let j = 0; j < 8; j++) {
      const gap = (x[j] as number) - (center[j] as number);
      sum += gap * gap;
    }
    if (sum < least) {
      best = k;
      least = sum;
    }
  }
  return best;
}

function walk(x: Float64Array, { feature, threshold, left, right, value }: Tree): number {
  let node = 0;
  for (let j = feature[0] as number; j >= 0; j = feature[node] as number) {
    node = ((x[j] as number) <= (threshold[node] as number) ? left[node] : right[node]) as number;
  }
  return value[node] as number;
}

export const open: Open<Input> = async ({ calls }) => {
  const models = await fitModels();
  const [, scaler, linear] = models.linear.stages;
  const logistic = models.logistic.stages[2];
  const factors = scaler.std.values.map((std) => 1 / std);
  const [weights, intercept] = [linear.coefficients.values, linear.intercept];
  const [oddsWeights, oddsIntercept] = [logistic.coefficients.values, logistic.intercept];
  const centers = models.kmeans.stages[1].clusterCenters.map(({ values }) => values);
  const [tree] = (await treesOf(models.tree.stages[1])) as [Tree];
  const forest = await treesOf(models.forest.stages[1]);
  return {
    linear: repeated(calls, (point) => {
      const x = assemble(point);
      const scaled = scale(x, factors);
      const prediction = dot(scaled, weights) + intercept;
      return { features: dense(x), scaled: dense(scaled), prediction };
    }),
    logistic: repeated(calls, (point) => {
      const x = assemble(point);
      const scaled = scale(x, factors);
      const logOdds = dot(scaled, oddsWeights) + oddsIntercept;
      const odds = Math.exp(logOdds);
      return {
        features: dense(x),
        scaled: dense(scaled),
        rawPrediction: dense(pair(-logOdds, logOdds)),
        probability: dense(pair(1 / (1 + odds), 1 / (1 + 1 / odds))),
        prediction: logOdds > 0 ? 1 : 0,
      };
    }),
    kmeans: repeated(calls, (point) => {
      const x = assemble(point);
      return { features: dense(x), prediction: nearest(x, centers) };
    }),
    tree: repeated(calls, (point) => {
      const x = assemble(point);
      return { features: dense(x), prediction: walk(x, tree) };
    }),
    forest: repeated(calls, (point) => {
      const x = assemble(point);
      let sum = 0;
      for (const each of forest) sum += walk(x, each);
      return { features: dense(x), prediction: sum / forest.length };
    }),
  };
};
