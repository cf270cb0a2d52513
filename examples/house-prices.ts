// Reads every column as text, casts five of them, and fits a model on a DataFrame.
// npm run example examples/house-prices.ts [train.csv]
import { Session } from "typedset";
import { LinearRegression, VectorAssembler } from "typedset/ml";
import { dataFile } from "./data/data-file.js";
import { housePrices } from "./data/data-sets.js";

const inputCols = ["LotArea", "GrLivArea", "TotalBsmtSF", "GarageArea"];
const used = [...inputCols, "SalePrice"];

using file = dataFile(housePrices);
await using session = await Session.open({ appName: "house prices" });

const houses = session.read
  .csv(file.path, { inferSchema: false, nullValues: ["NA"] })
  .select(...used)
  .cast(Object.fromEntries(used.map((name) => [name, "integer"])))
  .dropna();
await houses.show(5);

const sales = new VectorAssembler({ inputCols, outputCol: "features" }).transform(houses);
const regression = new LinearRegression({ labelCol: "SalePrice" });

const whole = await regression.fit(sales);
console.log(
  "On all rows: coefficients",
  whole.coefficients.toArray(),
  "intercept",
  whole.intercept,
);
console.log("RMSE", whole.summary.rootMeanSquaredError);

const [train, test] = sales.randomSplit([0.7, 0.3], { seed: 1 });
const model = await regression.fit(train);
console.log("On a random split:");
console.log("training RMSE", model.summary.rootMeanSquaredError);
await model.transform(test).select("SalePrice", "prediction").show(5);
