import { f, Session } from "typedset";
import { LogisticRegression, LogisticRegressionModel, VectorAssembler, Vectors } from "typedset/ml";
import { describe, expect, it } from "vitest";
import { learnt, revive } from "../../../src/ml/stage/stage.js";
import { sessionForFile } from "../../support/session.js";
import { describeWithSharedData, sharedPath } from "../../support/shared-data.js";
import {
  expectLogisticModel,
  PLAIN,
  recorded,
  recordedRows,
  recordedTable,
} from "../recorded/linear.js";
import { expectClose } from "../recorded/mllib.js";

const session = await sessionForFile({ remote: false });
const plain = recordedTable(session);
const tableOf = (...rows) =>
  session.createDataFrame(rows.map(([x, label]) => ({ features: Vectors.dense(x), label })));

describe("LogisticRegression", () => {
  it.each(recorded.logistic)("matches MLlib on $features, $params", async (spark) => {
    const model = await new LogisticRegression(spark.params).fit(
      recordedTable(session, spark.features),
    );
    expectLogisticModel(model, spark);
    const scored = recordedRows.map((row) =>
      model.predict({ features: Vectors.dense(spark.features.map((name) => row[name])) }),
    );
    expect(scored.map(({ prediction }) => prediction).join("")).toBe(spark.predictions);
    const [{ rawPrediction, probability }] = scored;
    expectClose([...rawPrediction.values, ...probability.values], spark.firstRow, 1e-4);
  });

  it("fits the same lines in sparse vectors of width 262,144", async () => {
    const spark = recorded.logistic.find(
      ({ params }) => params.labelCol === "two" && params.regParam,
    );
    const model = await new LogisticRegression(spark.params).fit(
      recordedTable(session, PLAIN, 2 ** 18),
    );
    expectClose(
      [...model.coefficients.values.slice(-4), model.intercept],
      [...spark.coefficients, ...spark.intercepts],
      1e-4,
    );
    expect(model.summary.accuracy).toBeCloseTo(spark.measures[0], 9);
  });

  it("gives the same bits on any number of threads, and reports progress", async () => {
    const fits = [1, 2].map(async (threads) => {
      const fractions = [];
      await using own = await Session.open({
        remote: false,
        threads,
        onProgress: ({ fraction }) => fractions.push(fraction),
      });
      const table = own
        .range(70_000)
        .toDF()
        .selectExpr("sin(id) AS x", "id % 7 AS z", "int(sin(id) > cos(3 * id)) AS label");
      const assembler = new VectorAssembler({ inputCols: ["x", "z"], outputCol: "features" });
      const model = await new LogisticRegression().fit(assembler.transform(table));
      expect(fractions.at(-1)).toBe(1);
      return [model.intercept, ...model.coefficients.values];
    });
    const [one, two] = await Promise.all(fits);
    expect(one[1]).toBeGreaterThan(1);
    expect(two).toEqual(one);
  });

  it("reaches the optimum of many rows, also if its sample of them misleads", async () => {
    // The rows that are sampled, in the ninth and twenty-fifth block, follow `lean`.
    const [rows, isSampled] = [25 * 8192, (id) => Math.floor(id / 8192) % 16 === 8];
    for (const lean of [1, -1]) {
      const isOne = (id) => (isSampled(id) ? lean : 1) * (id % 2) + (id % 5) > 2;
      const label = `int(if(id DIV 8192 % 16 = 8, ${lean}, 1) * (id % 2) + id % 5 > 2) AS label`;
      const table = session.range(rows).toDF().selectExpr("id % 2 AS x", label);
      const { intercept, coefficients, summary } = await new LogisticRegression({ tol: 1e-9 }).fit(
        new VectorAssembler({ inputCols: ["x"], outputCol: "features" }).transform(table),
      );
      const ones = [0, 0];
      for (let id = 0; id < rows; id++) ones[id % 2] += Number(isOne(id));
      const [even, odd] = ones.map((count) => Math.log(count / (rows / 2 - count)));
      expect(intercept).toBeCloseTo(even, 7);
      expect(coefficients.values[0]).toBeCloseTo(odd - even, 7);
      expect(summary.accuracy).toBe((rows / 2 - ones[0] + ones[1]) / rows);
      const history = summary.objectiveHistory;
      expect(history.slice(1).every((value, i) => value <= history[i] + 1e-12)).toBe(true);
    }
  });

  it("names its coefficients, and says which members suit its family", async () => {
    const two = await new LogisticRegression({ labelCol: "two" }).fit(plain);
    expect([...two.coefficientsByName]).toEqual(
      PLAIN.map((name, j) => [name, two.coefficients.values[j]]),
    );
    const three = await new LogisticRegression({ labelCol: "three" }).fit(plain);
    expect(three).toMatchObject({ numClasses: 3, numFeatures: 4, featureNames: PLAIN });
    expect(three.coefficientMatrixByName[2].get("b")).toBe(three.coefficientMatrix.toArray()[2][1]);
    expect(() => three.coefficients).toThrow(
      "multinomial, so it has a line for each class. Use coefficientMatrix.",
    );
    expect(() => three.intercept).toThrow("Use interceptVector.");
    await expect(three.summary.areaUnderROC()).rejects.toThrow("of 2 classes, but there are 3");
  });

  it("ends finite on classes that a line separates, and says that it did not converge", async () => {
    const table = tableOf([[-2], 0], [[-1], 0], [[1], 1], [[3], 1]);
    const { coefficients, summary } = await new LogisticRegression({ tol: 0, maxIter: 5000 }).fit(
      table,
    );
    expect(coefficients.values[0]).toSatisfy((value) => value > 5 && value < 1e3);
    expect(summary).toMatchObject({ accuracy: 1, converged: false });
    expect((await new LogisticRegression({ regParam: 0.1 }).fit(table)).summary.converged).toBe(
      true,
    );
  });

  it("stops at maxIter, and starts from the classes' shares", async () => {
    const table = tableOf([[1], 0], [[2], 1], [[3], 0], [[5], 0]);
    const start = await new LogisticRegression({ maxIter: 0 }).fit(table);
    expectClose([start.intercept, ...start.coefficients.values], [Math.log(1 / 3), 0], 1e-15);
    const { summary } = await new LogisticRegression({ maxIter: 2 }).fit(table);
    expect(summary).toMatchObject({ totalIterations: 2, converged: false });
  });

  it("never predicts a class that has no rows", async () => {
    const model = await new LogisticRegression().fit(tableOf([[1], 0], [[1], 2], [[1], 2]));
    expectClose(
      model.predict({ features: Vectors.dense([1]) }).probability.values,
      [1 / 3, 0, 2 / 3],
      1e-6,
    );
  });

  it("keeps its digits for a feature far from 0", async () => {
    const [spark] = recorded.logistic;
    const rows = recordedRows.map((row) => [[row.a + 1e6, row.b, row.far, row.rare], row.two]);
    const model = await new LogisticRegression().fit(tableOf(...rows));
    expectClose(model.coefficients.values, spark.coefficients, 1e-4);
    expect(model.summary.converged).toBe(true);
  });
});

describe("LogisticRegression on bad input", () => {
  it.each([
    [{ family: "poisson" }, "family must be one of"],
    [{ threshold: 1.5 }, "threshold must be a number from 0 to 1"],
    [{ thresholds: [0, 0, 1] }, "thresholds must be"],
    [{ thresholds: [1, -1] }, "thresholds must be"],
    [{ threshold: 0.2, thresholds: [0.5, 0.5] }, "thresholds says otherwise"],
  ])("refuses %o", (options, message) => {
    expect(() => new LogisticRegression(options)).toThrow(
      new RegExp(`^LogisticRegression: .*${message}`),
    );
  });

  it.each([
    [{ family: "binomial" }, "takes the labels 0 and 1, but there is a label 2"],
    [{ threshold: 0.7 }, "this one is multinomial. Use thresholds"],
    [{ thresholds: [1, 1] }, "thresholds has 2 numbers, but there are 3 classes"],
    [{ probabilityCol: "prediction" }, '"prediction" already exists'],
  ])("refuses %o for three classes", async (options, message) => {
    await expect(
      new LogisticRegression({ labelCol: "three", ...options }).fit(plain),
    ).rejects.toThrow(message);
  });

  it("refuses a fit that would not fit in memory", async () => {
    await using small = await Session.open({ remote: false, memoryLimit: "100MB" });
    const features = Vectors.sparse(2 ** 24, [0], [1]);
    const table = small.createDataFrame([0, 1].map((label) => ({ features, label })));
    await expect(new LogisticRegression().fit(table)).rejects.toThrow(
      /LogisticRegression: the fit needs about/,
    );
  });

  it("revives only a sound model", async () => {
    const model = await new LogisticRegression({ labelCol: "three" }).fit(plain);
    const reviving = (params, state) => () =>
      LogisticRegressionModel[revive](
        { ...model.params, ...params },
        { ...model[learnt](), ...state },
      );
    expect(reviving({}, {})()).toEqual(model);
    expect(reviving({ family: "binomial" }, {})).toThrow("binomial");
    expect(reviving({ thresholds: [1, 1] }, {})).toThrow("3 classes");
    expect(reviving({}, { intercepts: Float64Array.of(0, 0) })).toThrow("for each feature");
    expect(reviving({}, { intercepts: Float64Array.of(0, NaN, 0) })).toThrow("finite");
  });
});

describeWithSharedData("LogisticRegression on Titanic", () => {
  it("gives the reference fit with the default maxIter and tol", async () => {
    const passengers = session.read
      .csv(sharedPath("data/titanic/train.csv"))
      .dropna("Age", "Embarked")
      .withColumn("male", f.expr("Sex = 'male'"))
      .withColumn("S", f.expr("Embarked = 'S'"))
      .withColumn("C", f.expr("Embarked = 'C'"));
    const inputCols = ["Age", "Fare", "Parch", "SibSp", "male", "S", "C"];
    const table = new VectorAssembler({ inputCols, outputCol: "features" }).transform(passengers);
    const model = await new LogisticRegression({ labelCol: "Survived" }).fit(table);
    const wanted = [
      -0.02150802, 0.01506995, -0.21480866, -0.3898933, -2.55580351, 0.78835163, 1.3740593,
      0.74983885,
    ];
    const ratios = [...model.coefficients.values, model.intercept].map(
      (value, j) => value / wanted[j],
    );
    expectClose(ratios, Array(8).fill(1), 1e-4);
    expect(model.summary.accuracy).toBeCloseTo(558 / 712, 12);
    expectClose([await model.summary.areaUnderROC()], [0.8338165], 1e-4);
  });
});
