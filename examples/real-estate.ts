// Explores a file with inferred types, then gives it a schema and fits a model.
// npm run example examples/real-estate.ts [real_estate.csv]
import { Session } from "typedset";
import { LinearRegression, VectorAssembler } from "typedset/ml";
import { z } from "zod";
import { dataFile } from "./data/data-file.js";
import { realEstate } from "./data/data-sets.js";

const Sale = z.object({
  "X1 transaction date": z.number(),
  "X2 house age": z.number().nonnegative(),
  "X3 distance to the nearest MRT station": z.number().nonnegative(),
  "X4 number of convenience stores": z.int32(),
  "X5 latitude": z.number(),
  "X6 longitude": z.number(),
  "Y house price of unit area": z.number().positive(),
});

using file = dataFile(realEstate);
await using session = await Session.open({ appName: "real estate" });

const inferred = session.read.csv(file.path);
await inferred.printSchema();
await inferred.describe("X5 latitude", "Y house price of unit area").show();

const sales = new VectorAssembler({
  inputCols: [
    "X1 transaction date",
    "X2 house age",
    "X3 distance to the nearest MRT station",
    "X4 number of convenience stores",
    "X5 latitude",
    "X6 longitude",
  ],
  outputCol: "features",
}).transform(inferred.as(Sale));
const regression = new LinearRegression({ labelCol: "Y house price of unit area" });

const whole = await regression.fit(sales);
console.log(
  "On all rows: coefficients",
  whole.coefficients.toArray(),
  "intercept",
  whole.intercept,
);
console.log("RMSE", whole.summary.rootMeanSquaredError, "R2", whole.summary.r2);

const [train, test] = sales.randomSplit([0.7, 0.3], { seed: 1 });
const heldOut = await (await regression.fit(train)).evaluate(test);
console.log("On a random split:");
console.log(
  "test RMSE",
  heldOut.rootMeanSquaredError,
  "MAE",
  heldOut.meanAbsoluteError,
  "R2",
  heldOut.r2,
);
await heldOut.residuals.show(5);
