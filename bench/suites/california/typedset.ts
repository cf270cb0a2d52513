// The job of examples/california-typed.ts.
import { Session } from "typedset";
import { LinearRegression, Pipeline, StandardScaler, VectorAssembler } from "typedset/ml";
import { z } from "zod";
import { peakBytes } from "../../harness/peak-memory.js";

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

const [path = "", threads] = process.argv.slice(2);
await using session = await Session.open({ threads: Number(threads) });

const blocks = session.read.csv(path, { schema: Block, header: false }).cache();
const rows = await blocks.count();
const ages = await blocks
  .groupBy("housingMedianAge")
  .count()
  .orderBy((c) => c.housingMedianAge.desc())
  .take(5);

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

console.log(model.coefficients.toArray(), model.intercept, model.summary.r2);
await model.transform(test).select("prediction", "label").show(5);
const counts = [rows, ...ages.map(({ count }) => count)];
console.log(JSON.stringify([peakBytes(), counts, model.summary.rootMeanSquaredError]));
