// Predicts house values, with every column checked by the compiler.
// npm run example examples/california-typed.ts [cal_housing.data]
import { Session } from "typedset";
import { LinearRegression, Pipeline, StandardScaler, VectorAssembler } from "typedset/ml";
import { z } from "zod";
import { dataFile } from "./data/data-file.js";
import { california } from "./data/data-sets.js";

const Block = z.object({
  longitude: z.float32(),
  latitude: z.float32(),
  housingMedianAge: z.float32(),
  totalRooms: z.float32(),
  totalBedrooms: z.float32(),
  population: z.float32(),
  households: z.float32(),
  medianIncome: z.float32(),
  medianHouseValue: z.float32(),
});

using file = dataFile(california);
await using session = await Session.open({ appName: "California housing" });

const blocks = session.read.csv(file.path, { schema: Block, header: false }).cache();
console.log(`${await blocks.count()} rows`);
await blocks
  .groupBy("housingMedianAge")
  .count()
  .orderBy((c) => c.housingMedianAge.desc())
  .show(5);

const prepared = blocks.withColumns((c) => ({
  label: c.medianHouseValue.div(100_000),
  roomsPerHousehold: c.totalRooms.div(c.households),
  populationPerHousehold: c.population.div(c.households),
  bedroomsPerRoom: c.totalBedrooms.div(c.totalRooms),
}));

const scaling = await new Pipeline({
  stages: [
    new VectorAssembler({
      inputCols: [
        "totalBedrooms",
        "population",
        "households",
        "medianIncome",
        "roomsPerHousehold",
        "populationPerHousehold",
        "bedroomsPerRoom",
      ],
      outputCol: "raw",
    }),
    new StandardScaler({ inputCol: "raw", outputCol: "features" }),
  ],
}).fit(prepared);
const scaled = scaling.transform(prepared).select("label", "features");
await scaled.show(2);

const [train, test] = scaled.randomSplit([0.8, 0.2], { seed: 123 });
const model = await new LinearRegression({ maxIter: 10, regParam: 0.3, elasticNetParam: 0.8 }).fit(
  train,
);

console.log("On a random split:");
console.log("coefficients", model.coefficients.toArray(), "intercept", model.intercept);
console.log("training RMSE", model.summary.rootMeanSquaredError, "R2", model.summary.r2);
const rows = await model.transform(test).select("prediction", "label").take(5);
console.log(rows.map(({ prediction, label }) => [prediction, label]));
