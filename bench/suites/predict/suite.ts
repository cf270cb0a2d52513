import { atMost, type Side, type Suite, type Work } from "../../harness/suite.js";

export interface Input {
  readonly calls: number;
}

const byHand: Side = { name: "By hand", program: "predict/by-hand.ts" };

const predict = (job: string, model: string): Work => ({
  job,
  title: `predict, 500,000 times: ${model}`,
  goals: [[byHand, atMost(3)]],
});

export const predictSuite: Suite = {
  name: "predict",
  ours: { name: "typedset", program: "predict/typedset.ts" },
  works: [
    predict("linear", "scaler and linear"),
    predict("logistic", "scaler and logistic"),
    predict("kmeans", "k-means"),
    predict("tree", "a tree"),
    predict("forest", "a forest"),
  ],
  prepare: (): Promise<Input> => Promise.resolve({ calls: 500_000 }),
};
