// The job of california-typed.ts as PySpark tutorials write it: through an Rdd and a DataFrame.
// A wrong name here compiles, and fails only when it runs.
// npm run example examples/california-untyped.ts [cal_housing.data]
import { f, Session } from "typedset";
import { LinearRegression, StandardScaler, VectorAssembler } from "typedset/ml";
import { dataFile } from "./data/data-file.js";
import { california } from "./data/data-sets.js";

const names = [
  "longitude",
  "latitude",
  "housingMedianAge",
  "totalRooms",
  "totalBedrooms",
  "population",
  "households",
  "medianIncome",
  "medianHouseValue",
];

using file = dataFile(california);
await using session = await Session.open({ appName: "California housing" });

const blocks = session
  .textFile(file.path)
  .map((line) => line.split(","))
  .toDF(...names)
  .cast(Object.fromEntries(names.map((name) => [name, "float"])))
  .cache();
console.log(`${await blocks.count()} rows`);
await blocks.groupBy("housingMedianAge").count().orderBy(f.col("housingMedianAge").desc()).show(5);

const prepared = blocks
  .withColumn("label", f.col("medianHouseValue").div(100_000))
  .withColumn("roomsPerHousehold", f.col("totalRooms").div(f.col("households")))
  .withColumn("populationPerHousehold", f.col("population").div(f.col("households")))
  .withColumn("bedroomsPerRoom", f.col("totalBedrooms").div(f.col("totalRooms")));

const inputCols = [
  ...names.slice(4, 8),
  "roomsPerHousehold",
  "populationPerHousehold",
  "bedroomsPerRoom",
];
const assembled = new VectorAssembler({ inputCols, outputCol: "raw" }).transform(prepared);
const scaler = await new StandardScaler({ inputCol: "raw", outputCol: "features" }).fit(assembled);
const scaled = scaler.transform(assembled).select("label", "features");
await scaled.show(2);

const [train, test] = scaled.randomSplit([0.8, 0.2], { seed: 123 });
const model = await new LinearRegression({ maxIter: 10, regParam: 0.3, elasticNetParam: 0.8 }).fit(
  train,
);

console.log("On a random split:");
console.log("coefficients", model.coefficients.toArray(), "intercept", model.intercept);
console.log("training RMSE", model.summary.rootMeanSquaredError, "R2", model.summary.r2);
const predicted = model.transform(test);
const predictions = predicted.select("prediction").rdd.map((row) => row.get(0));
const labels = predicted.select("label").rdd.map((row) => row.get(0));
console.log(await predictions.zip(labels).take(5));
