import type { DataFrame } from "typedset";
import * as ml from "typedset/ml";
import { FEATURES, PARAMETERS as p } from "./parameters.js";

/** The loss of a fitted model on a table that has its features. */
export type Loss = (test: DataFrame) => Promise<number>;

type Fit = (train: DataFrame) => Promise<Loss>;

interface Learner {
  fit(train: DataFrame): Promise<{ transform(test: DataFrame): DataFrame }>;
}

export const assembled = (points: DataFrame): DataFrame =>
  new ml.VectorAssembler({ inputCols: FEATURES, outputCol: "features" }).transform(points);

const judgedBy =
  (loss: Loss) =>
  (learner: Learner): Fit =>
  async (train) => {
    const model = await learner.fit(train);
    return (test) => loss(model.transform(test));
  };

const regressor = judgedBy((scored) =>
  new ml.RegressionEvaluator({ labelCol: "amount" }).evaluate(scored),
);
const classifier = judgedBy(
  async (scored) =>
    1 -
    (await new ml.MulticlassClassificationEvaluator({ metricName: "accuracy" }).evaluate(scored)),
);

const amount = { labelCol: "amount" } as const;
const tree = { maxDepth: p.treeDepth, maxBins: p.bins };
const forest = { ...tree, numTrees: p.trees };
const boosting = { maxDepth: p.boostedDepth, maxBins: p.bins, maxIter: p.boostingRounds };

export const learners: Readonly<Record<string, Fit>> = {
  linear: regressor(new ml.LinearRegression(amount)),
  logistic: classifier(new ml.LogisticRegression({ regParam: p.regParam })),
  async kmeans(train) {
    const { summary } = await new ml.KMeans({ k: p.k, maxIter: p.lloydSteps, tol: 0 }).fit(train);
    const rows = summary.clusterSizes.reduce((total, size) => total + size);
    return () => Promise.resolve(summary.trainingCost / rows);
  },
  treeClassifier: classifier(new ml.DecisionTreeClassifier(tree)),
  treeRegressor: regressor(new ml.DecisionTreeRegressor({ ...tree, ...amount })),
  forestClassifier: classifier(
    new ml.RandomForestClassifier({ ...forest, featureSubsetStrategy: p.classFeatures }),
  ),
  forestRegressor: regressor(
    new ml.RandomForestRegressor({ ...forest, ...amount, featureSubsetStrategy: p.numberFeatures }),
  ),
  boostedClassifier: classifier(new ml.GBTClassifier(boosting)),
  boostedRegressor: regressor(new ml.GBTRegressor({ ...boosting, ...amount })),
};
