// The figures come from Apache Spark's published output, and from NumPy and scikit-learn.
import { f } from "typedset";
import { LinearRegression, StandardScaler, VectorAssembler } from "typedset/ml";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { expectClose } from "../support/close-to.js";
import { printed } from "../support/printed.js";
import { sessionForFile, tuples } from "../support/session.js";
import { describeWithSharedData, sharedPath } from "../support/shared-data.js";

const session = await sessionForFile();

describeWithSharedData("California housing", () => {
  const path = sharedPath("data/california/cal_housing.data");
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
  const names = Object.keys(Block.shape);
  const ways = {
    typed: session.read.csv(path, { schema: Block, header: false }),
    "through an Rdd": session
      .textFile(path)
      .map((line) => line.split(","))
      .toDF(...names)
      .cast(Object.fromEntries(names.map((name) => [name, "float"])))
      .cache()
      .as(Block),
  };

  describe.each(Object.entries(ways))("read %s", (_, blocks) => {
    const prepared = blocks.withColumns((c) => ({
      label: c.medianHouseValue.div(100_000),
      rooms: c.totalRooms.div(c.households),
      people: c.population.div(c.households),
      bedrooms: c.totalBedrooms.div(c.totalRooms),
    }));
    const assembled = new VectorAssembler({
      inputCols: [
        "totalBedrooms",
        "population",
        "households",
        "medianIncome",
        "rooms",
        "people",
        "bedrooms",
      ],
      outputCol: "raw",
    }).transform(prepared);
    const scale = async () =>
      (
        await new StandardScaler({ inputCol: "raw", outputCol: "features" }).fit(assembled)
      ).transform(assembled);

    it("counts the rows and the oldest houses", async () => {
      expect(await blocks.count()).toBe(20640);
      const ages = blocks
        .groupBy("housingMedianAge")
        .count()
        .orderBy((c) => c.housingMedianAge.desc());
      expect((await ages.take(4)).map(Object.values)).toEqual([
        [52, 1273],
        [51, 48],
        [50, 136],
        [49, 134],
      ]);
    });

    it("keeps floats as floats", async () => {
      expect((await blocks.first())?.medianIncome).toBe(8.325200080871582);
      expect(await printed(() => blocks.select("medianIncome", "households").show(1))).toContain(
        "|      8.3252|     126.0|",
      );
    });

    it("derives and scales the features", async () => {
      const first = (await (await scale()).first())!;
      expectClose(
        [first.rooms, first.people, first.bedrooms],
        [6.984126984126984, 2.5555555555555554, 0.14659090909090908],
      );
      expectClose(
        first.features.toArray(),
        [
          0.3062329763068661, 0.2843362208866206, 0.32955844808524326, 4.382095435797458,
          2.8228125480951665, 0.24605655309533173, 2.5264062684922126,
        ],
      );
    });

    it("fits the elastic net", async () => {
      const model = await new LinearRegression({ regParam: 0.3, elasticNetParam: 0.8 }).fit(
        await scale(),
      );
      expectClose(model.coefficients.toArray(), [0, 0, 0, 0.52662049, 0, 0, 0], 1e-5);
      expectClose(
        [model.intercept, model.summary.rootMeanSquaredError],
        [0.99562872, 0.87899039],
        1e-5,
      );
    });

    it("zips a split's predictions with their own labels", async () => {
      const [train, test] = (await scale()).randomSplit([0.8, 0.2], { seed: 123 });
      const model = await new LinearRegression({
        maxIter: 10,
        regParam: 0.3,
        elasticNetParam: 0.8,
      }).fit(train);
      const scored = model.transform(test);
      const predictions = scored.select("prediction").rdd.map((row) => row.prediction);
      const pairs = await predictions
        .zip(scored.select("label").rdd.map((row) => row.label))
        .collect();
      expect(pairs).toEqual((await scored.collect()).map((row) => [row.prediction, row.label]));
    });
  });
});

describeWithSharedData("real estate", () => {
  const sales = session.read.csv(sharedPath("data/real-estate/real_estate.csv"));
  const price = "Y house price of unit area";

  it("infers the types", async () => {
    const kinds = (await sales.schema()).map(({ type }) => type.kind);
    expect(kinds.join(" ")).toBe("integer double double double integer double double double");
    expect(await printed(() => sales.printSchema())).toMatch(
      /^root\n(.*\n){2} \|-- X2 house age: double \(nullable = true\)\n/,
    );
  });

  it("describes the columns", async () => {
    const rows = await tuples(sales.describe(price, "X5 latitude"));
    expectClose(
      rows.map((row) => row[1]),
      [414, 37.98019323671498, 13.606487697735316, 7.6, 117.5],
    );
    expectClose([rows[1]![2], rows[2]![2]], [24.969030072463745, 0.012410196590450208]);
  });

  it("fits least squares", async () => {
    const inputCols = (await sales.schema())
      .map(({ name }) => name)
      .filter((name) => name.startsWith("X"));
    const table = new VectorAssembler({ inputCols, outputCol: "features" }).transform(sales);
    const model = await new LinearRegression({ labelCol: price }).fit(table);
    expectClose(
      [...model.coefficients.toArray(), model.intercept],
      [
        5.146227463, -0.2696954476, -0.004487461074, 1.133276905, 225.4729756, -12.42360117,
        -14437.1008,
      ],
      1e-7,
    );
    for (const { r2, rootMeanSquaredError } of [model.summary, await model.evaluate(table)]) {
      expectClose([r2, rootMeanSquaredError], [0.5823704472723009, 8.782466464602836]);
    }
  });
});

describeWithSharedData("house prices", () => {
  it("reads 81 strings, casts five and fits least squares", async () => {
    const houses = session.read.csv(sharedPath("data/house-prices/train.csv"), {
      inferSchema: false,
    });
    expect((await houses.schema()).map(({ type }) => type.kind)).toEqual(Array(81).fill("string"));

    const inputCols = ["LotArea", "GrLivArea", "TotalBsmtSF", "GarageArea"];
    const numbers = houses.select(
      ...[...inputCols, "SalePrice"].map((name) => f.col(name).cast("integer")),
    );
    const table = new VectorAssembler({ inputCols, outputCol: "features" }).transform(numbers);
    const model = await new LinearRegression({ labelCol: "SalePrice" }).fit(table);
    expectClose(
      [...model.coefficients.toArray(), model.intercept],
      [0.2042161021, 68.05911842, 48.3383165, 103.2051941, -24295.99946],
      1e-7,
    );
    expectClose([model.summary.rootMeanSquaredError], [46120.23674642302]);
  });
});
