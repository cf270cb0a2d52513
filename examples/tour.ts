// What `npm start` runs: a typed job on real data, and one typo in each of the two worlds.
import { AnalysisError, f, Session } from "typedset";
import { LinearRegression, Pipeline, StandardScaler, VectorAssembler } from "typedset/ml";
import { Day, weatherFile } from "./data/weather.js";
import { compileTypo } from "./typo/compile.js";

await using session = await Session.open({ appName: "tour" });

console.log("1. Seattle's weather, 2012 to 2015, read through a zod schema\n");
const days = session.read.csv(weatherFile, { schema: Day });
await days.printSchema();
await days
  .groupBy("weather")
  .agg((c) => ({ days: f.count(), warmest: f.max(c.temp_max), wettest: f.max(c.precipitation) }))
  .orderBy((c) => c.days.desc())
  .show();

console.log("2. A pipeline that predicts the day's high\n");
const [train, test] = days
  .withColumn("sunny", (c) => c.weather.eq("sun"))
  .randomSplit([0.8, 0.2], { seed: 1 });
const model = await new Pipeline({
  stages: [
    new VectorAssembler({
      inputCols: ["temp_min", "precipitation", "wind", "sunny"],
      outputCol: "raw",
    }),
    new StandardScaler({ inputCol: "raw", outputCol: "features" }),
    new LinearRegression({ labelCol: "temp_max" }),
  ],
}).fit(train);
const { rootMeanSquaredError, r2 } = model.stages[2].summary;
console.log(`On a random split: RMSE ${rootMeanSquaredError.toFixed(2)} °C, R2 ${r2.toFixed(3)}`);
await model.transform(test).select("date", "temp_max", "prediction").show(5);

console.log(
  '\n3. One typo, twice\n\nOn a Dataset, days.select("precipitaton") does not compile:\n',
);
console.log(compileTypo());

console.log(
  'On a DataFrame, days.toDF().select("precipitaton") compiles, and fails when it runs:\n',
);
try {
  await days.toDF().select("precipitaton").collect();
} catch (error) {
  if (!(error instanceof AnalysisError)) throw error;
  console.log(`${error.name}: ${error.message}`);
}
