import { equalQuality } from "../../harness/checks.js";
import type { Side, Suite, Work } from "../../harness/suite.js";
import { FEATURES, PARAMETERS } from "./parameters.js";
import { pointsFile } from "./points.js";

export interface Input {
  readonly train: string;
  readonly test: string;
}

const input = { features: FEATURES, ...PARAMETERS };
const scikitLearn: Side = {
  name: "scikit-learn",
  program: "learners/on_sklearn.py",
  python: "peers",
  input,
};
const mllib: Side = { name: "MLlib", program: "learners/on_mllib.py", python: "spark", input };

const fit = (job: string, title: string, target: number): Work => ({
  job,
  title,
  goals: [
    [scikitLearn, target],
    [mllib, 5],
  ],
  check: equalQuality,
});

export const learnersSuite: Suite = {
  name: "learners",
  ours: { name: "typedset", program: "learners/typedset.ts" },
  works: [
    fit("linear", "Linear regression, 1M × 20", 1),
    fit("logistic", "Logistic regression", 1),
    fit("kmeans", "k-means", 1),
    fit("treeClassifier", "A tree for classes", 10),
    fit("treeRegressor", "A tree for numbers", 10),
    fit("forestClassifier", "A forest for classes", 10),
    fit("forestRegressor", "A forest for numbers", 10),
    fit("boostedClassifier", "Boosting for classes", 1),
    fit("boostedRegressor", "Boosting for numbers", 1),
  ],
  prepare: async ({ scale }): Promise<Input> => ({
    train: await pointsFile(0, 1_000_000 * scale),
    test: await pointsFile(-100_000, 100_000),
  }),
};
