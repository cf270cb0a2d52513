import type { Open } from "../../harness/job.js";
import { fitModels } from "./models.js";
import { repeated } from "./repeated.js";
import type { Input } from "./suite.js";

export const open: Open<Input> = async ({ calls }) => {
  const { linear, logistic, kmeans, tree, forest } = await fitModels();
  return {
    linear: repeated(calls, (point) => linear.predict(point)),
    logistic: repeated(calls, (point) => logistic.predict(point)),
    kmeans: repeated(calls, (point) => kmeans.predict(point)),
    tree: repeated(calls, (point) => tree.predict(point)),
    forest: repeated(calls, (point) => forest.predict(point)),
  };
};
