import { expectAssignable, expectError, expectNotAssignable, expectType } from "tsd";
import type { DataFrame, Dataset } from "../src/index.js";
import {
  LinearRegression,
  type LinearRegressionModel,
  Pipeline,
  type PipelineStage,
  StandardScaler,
  type StandardScalerModel,
  type Vector,
  VectorAssembler,
} from "../src/ml/index.js";

declare const homes: Dataset<{
  area: number;
  sold: boolean;
  age: number | null;
  town: string;
  label: number;
}>;
declare const unlabelled: Dataset<{ area: number; sold: boolean }>;
declare const points: Dataset<{ features: Vector; label: number; price: number | null }>;
declare const bare: Dataset<{ features: Vector }>;
declare const frame: DataFrame;
declare const anyName: string;
declare const flag: boolean;

const assembler = new VectorAssembler({ inputCols: ["area", "sold"], outputCol: "raw" });
const scaler = new StandardScaler({ inputCol: "raw", outputCol: "features" });
const regression = new LinearRegression({ regParam: 0.1 });

// A transformer adds its column, and keeps the kind of table.
expectType<Dataset<{ area: number; sold: boolean; raw: Vector }>>(assembler.transform(unlabelled));
expectType<DataFrame>(assembler.transform(frame));
expectError(assembler.transform([{ area: 1, sold: true }]));

// Inputs must exist, be numeric and have no nulls. Outputs must be new.
expectError(new VectorAssembler({ inputCols: ["area", "aera"], outputCol: "v" }).transform(homes));
expectError(new VectorAssembler({ inputCols: ["town"], outputCol: "v" }).transform(homes));
expectError(new VectorAssembler({ inputCols: ["age"], outputCol: "v" }).transform(homes));
new VectorAssembler({ inputCols: ["age"], outputCol: "v" }).transform(homes.dropna("age"));
expectError(assembler.transform(assembler.transform(homes)));
expectError(new StandardScaler({ inputCol: "area", outputCol: "v" }).fit(homes));

// An estimator must be fitted, and its model needs no label.
expectError(regression.transform(points));
expectError(regression.fit(bare));
expectError(new LinearRegression({ labelCol: "price" }).fit(points));
expectError(new LinearRegression({ predictionCol: "price" }).fit(points));
const line = await regression.fit(points, { signal: AbortSignal.abort() });
expectType<LinearRegressionModel<"features", "label", "prediction">>(line);
expectType<Dataset<{ features: Vector; prediction: number }>>(line.transform(bare));
expectType<number>((await line.evaluate(points)).r2);
expectType<Dataset<{ residuals: number }>>(line.summary.residuals);
expectError(line.evaluate(bare));

// Parameters are known and typed, and a name is never claimed without being given.
expectError(new LinearRegression({ regParam: 1, maxIters: 3 }));
expectError(new LinearRegression({ regParam: "1" }));
expectError(new StandardScaler({ inputCol: "a", outputCol: "b", withmean: true }));
expectError(new LinearRegression<{ labelCol: "price" }>({}));
expectAssignable<LinearRegression>(regression);
expectNotAssignable<LinearRegression>(new LinearRegression({ labelCol: "price" }));
expectType<LinearRegressionModel<"features", "label", "guess">>(
  await new LinearRegression({ predictionCol: "guess", maxIter: 3 }).fit(points),
);

// Names that only the run can tell work on a DataFrame, and on no Dataset.
const loose = new VectorAssembler({ inputCols: [anyName], outputCol: "v" });
expectType<DataFrame>(loose.transform(frame));
expectError(loose.transform(homes));
expectError(new VectorAssembler({ inputCols: ["area"], outputCol: anyName }).transform(homes));
expectError(
  new VectorAssembler({ inputCols: ["area"], outputCol: flag ? "a" : "b" }).transform(homes),
);
expectError(new LinearRegression({ predictionCol: flag ? "guess" : undefined }).fit(points));

// A pipeline checks each stage against what those before it leave.
const pipeline = new Pipeline({ stages: [assembler, scaler, new LinearRegression()] });
const model = await pipeline.fit(homes);
expectType<StandardScalerModel<"raw", "features">>(model.stages[1]);
expectType<number>(model.stages[2].intercept);
expectType<3>(model.stages.length);
expectType<
  Dataset<{ area: number; sold: boolean; raw: Vector; features: Vector; prediction: number }>
>(model.transform(unlabelled));
expectType<DataFrame>((await pipeline.fit(frame)).transform(frame));
expectError(pipeline.fit(unlabelled));
expectError(pipeline.transform(homes));
expectError(model.transform(bare));
expectError(new Pipeline({ stages: [scaler, assembler] }).fit(homes));
expectError(new Pipeline({ stages: [assembler, assembler] }).fit(homes));
expectError(
  new Pipeline({ stages: [assembler, scaler, new LinearRegression({ labelCol: "raw" })] }).fit(
    homes,
  ),
);
expectError(new Pipeline({ stages: [flag ? assembler : regression] }).fit(homes));
expectError(new Pipeline({ stages: [assembler, {}] }));

// Pipelines nest.
const nested = new Pipeline({
  stages: [new Pipeline({ stages: [assembler, scaler] }), regression],
});
const nestedModel = await nested.fit(homes);
expectType<StandardScalerModel<"raw", "features">>(nestedModel.stages[0].stages[1]);
expectType<{ prediction: number }[]>(
  await nestedModel.transform(unlabelled).select("prediction").collect(),
);
expectError(nested.fit(points));

// A list of stages that is built in a loop works on a DataFrame only.
const stages: PipelineStage[] = [assembler, scaler, regression];
expectType<DataFrame>((await new Pipeline({ stages }).fit(frame)).transform(frame));
expectError(new Pipeline({ stages }).fit(homes));
expectError((await new Pipeline({ stages }).fit(frame)).transform(homes));

// An error names the stage and the column.
type Refusal<Fit> = Fit extends (table: { "~problem": infer Why }) => unknown ? Why : never;
declare function refusal<Fit>(fit: Fit): Refusal<Fit>;
type Misspelt = { aera: number; sold: boolean; label: number };
expectType<"stages[0] VectorAssembler: No column named 'area'. Did you mean 'aera'?">(
  refusal(pipeline.fit<Dataset<Misspelt>, Misspelt>),
);
type Nullable = { area: number | null; sold: boolean; label: number };
expectType<"stages[0].stages[0] VectorAssembler: column 'area' may be null. Use dropna or fillna first.">(
  refusal(nested.fit<Dataset<Nullable>, Nullable>),
);

// A helper can be generic over the rest of the row.
export async function score<T extends { area: number; sold: boolean; label: number }>(
  table: Dataset<T>,
) {
  return (await pipeline.fit(table)).transform(table);
}
expectType<{ town: string; prediction: number }[]>(
  await (await score(homes)).select("town", "prediction").collect(),
);

// Twenty stages.
const long = await new Pipeline({
  stages: [
    new VectorAssembler({ inputCols: ["area"], outputCol: "v0" }),
    new StandardScaler({ inputCol: "v0", outputCol: "v1" }),
    new StandardScaler({ inputCol: "v1", outputCol: "v2" }),
    new StandardScaler({ inputCol: "v2", outputCol: "v3" }),
    new StandardScaler({ inputCol: "v3", outputCol: "v4" }),
    new StandardScaler({ inputCol: "v4", outputCol: "v5" }),
    new StandardScaler({ inputCol: "v5", outputCol: "v6" }),
    new StandardScaler({ inputCol: "v6", outputCol: "v7" }),
    new StandardScaler({ inputCol: "v7", outputCol: "v8" }),
    new StandardScaler({ inputCol: "v8", outputCol: "v9" }),
    new StandardScaler({ inputCol: "v9", outputCol: "v10" }),
    new StandardScaler({ inputCol: "v10", outputCol: "v11" }),
    new StandardScaler({ inputCol: "v11", outputCol: "v12" }),
    new StandardScaler({ inputCol: "v12", outputCol: "v13" }),
    new StandardScaler({ inputCol: "v13", outputCol: "v14" }),
    new StandardScaler({ inputCol: "v14", outputCol: "v15" }),
    new StandardScaler({ inputCol: "v15", outputCol: "v16" }),
    new StandardScaler({ inputCol: "v16", outputCol: "v17" }),
    new StandardScaler({ inputCol: "v17", outputCol: "v18" }),
    new LinearRegression({ featuresCol: "v18" }),
  ],
}).fit(homes);
expectType<LinearRegressionModel<"v18", "label", "prediction">>(long.stages[19]);
expectType<Dataset<{ v9: Vector; prediction: number }>>(
  long.transform(homes).select("v9", "prediction"),
);
