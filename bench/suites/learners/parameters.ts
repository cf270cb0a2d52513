export const FEATURES = Array.from({ length: 20 }, (_, j) => `x${j}`);

/** The parameters that every side gives its learners. */
export const PARAMETERS = {
  regParam: 1e-6,
  k: 10,
  lloydSteps: 20,
  treeDepth: 8,
  trees: 20,
  /** The features for a split in a forest. The libraries round a root and a third differently. */
  classFeatures: 4,
  numberFeatures: 7,
  boostedDepth: 5,
  boostingRounds: 50,
  bins: 32,
};
