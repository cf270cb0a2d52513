import { Session } from "typedset";
import {
  DecisionTreeRegressor,
  KMeans,
  LinearRegression,
  LogisticRegression,
  Pipeline,
  RandomForestRegressor,
  StandardScaler,
  VectorAssembler,
} from "typedset/ml";
import { z } from "zod";

const n = z.number();

// V8 allocates a longer Float64Array so slowly that it would hide the rest of both sides' work.
const Point = z.object({ a: n, b: n, c: n, d: n, e: n, f: n, g: n, h: n });
export type Point = z.infer<typeof Point>;

export const points: readonly Point[] = Array.from({ length: 2048 }, (_, i) => {
  const at = (j: number): number => Math.sin((i + 1) * Math.sqrt(j + 1.5) * 1000);
  return { a: at(0), b: at(1), c: at(2), d: at(3), e: at(4), f: at(5), g: at(6), h: at(7) };
});

/** Pipelines from a point's eight numbers to a prediction. Every process fits the same ones. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the stages give the types
export async function fitModels() {
  const session = await Session.open({ threads: 1 });
  const table = session
    .createDataset(Point, points)
    .withColumn("label", (c) => c.a.add(c.b.mul(c.c)).add(c.d.mul(c.e)))
    .withColumn("class", (c) => c.label.gt(0).cast("double"));
  const inputCols = Point.keyof().options;
  const assembler = new VectorAssembler({ inputCols, outputCol: "features" });
  const scaler = new StandardScaler({ inputCol: "features", outputCol: "scaled" });
  const linear = new LinearRegression({ featuresCol: "scaled" });
  const logistic = new LogisticRegression({ featuresCol: "scaled", labelCol: "class" });
  const tree = new DecisionTreeRegressor({ maxDepth: 8 });
  const forest = new RandomForestRegressor({ maxDepth: 8, numTrees: 20 });
  const models = {
    linear: await new Pipeline({ stages: [assembler, scaler, linear] }).fit(table),
    logistic: await new Pipeline({ stages: [assembler, scaler, logistic] }).fit(table),
    kmeans: await new Pipeline({ stages: [assembler, new KMeans({ k: 10 })] }).fit(table),
    tree: await new Pipeline({ stages: [assembler, tree] }).fit(table),
    forest: await new Pipeline({ stages: [assembler, forest] }).fit(table),
  };
  await session.stop();
  return models;
}
